namespace TestSupport;

public record Pet
{
    public static Pet Zoe { get; } = new() { Id = 7, Name = "Zoë" };

    public int Id { get; set; }

    public string Name { get; set; }
}
