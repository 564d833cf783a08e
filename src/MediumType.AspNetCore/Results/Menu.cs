namespace MediumTypes.AspNetCore;

/// <summary>An offer, and how its format writes the values of one type. A delegate needs no plan.</summary>
internal sealed record MenuItem(Offer Offer, WritePlan? Plan);

/// <summary>The offers that can write one type.</summary>
internal sealed class Menu(MenuItem[] items, Chooser chooser)
{
    public MenuItem[] Items => items;

    /// <summary>Null if there is no offer.</summary>
    public Negotiator? Negotiator { get; } = chooser.NegotiatorFor(items.Select(item => item.Offer.Name));

    public Menu JsonOnly => field ??= new(Array.FindAll(items, item => item.Offer.Format is JsonFormat), chooser);

    public Offer? FindExact(MediumType type) => Array.Find(items, item => item.Offer.Type == type)?.Offer;

    /// <summary>An offer of the same name, or of the syntax that the type's suffix names.</summary>
    public Offer? FindBySyntax(MediumType type) =>
        Array.Find(items, item => item.Offer.Type.Name == type.Name)?.Offer
        ?? Array.Find(items, item => type.Suffix != "" && item.Offer.Type.Subtype == type.Suffix)?.Offer;
}
