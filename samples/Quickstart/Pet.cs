namespace Quickstart;

public record Pet(int Id, string Name);
