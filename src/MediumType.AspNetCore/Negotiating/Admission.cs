namespace MediumTypes.AspNetCore.Internal;

/// <summary>A request feature: the Accept header was checked before the handler ran, so the request is no longer refused.</summary>
/// <param name="RoutedType">The media type by which WhenAccepts chose the endpoint, if it did.</param>
internal sealed record Admission(string? RoutedType)
{
    public static Admission ByFilter { get; } = new(RoutedType: null);
}
