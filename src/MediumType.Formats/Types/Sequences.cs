using System.Diagnostics.CodeAnalysis;

namespace MediumTypes.Shared;

internal static class Sequences
{
    public static Type? ItemType(Type type) => ItemType(type, typeof(IEnumerable<>));

    public static Type? AsyncItemType(Type type) => ItemType(type, typeof(IAsyncEnumerable<>));

    /// <summary>The T with which a type is or implements a generic interface, or null.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The interface is named here, so it is kept on every type that has it.")]
    private static Type? ItemType(Type type, Type openInterface) =>
        type.GetInterfaces().Prepend(type).FirstOrDefault(found => found.IsGenericType && found.GetGenericTypeDefinition() == openInterface)?.GenericTypeArguments[0];
}
