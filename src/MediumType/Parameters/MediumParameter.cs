namespace MediumTypes;

/// <summary>One parameter of a media type.</summary>
/// <param name="Name">The name, in lower case.</param>
/// <param name="Value">The value, without quotes or escapes.</param>
public readonly record struct MediumParameter(string Name, string Value);
