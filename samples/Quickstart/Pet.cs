namespace Quickstart;

// XmlSerializer needs a public type with a parameterless constructor.
public record Pet(int Id, string Name)
{
    public Pet()
        : this(0, "")
    {
    }
}
