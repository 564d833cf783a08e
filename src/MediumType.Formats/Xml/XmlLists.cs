using System.Collections;
using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace MediumTypes.Formats;

/// <summary>Makes and fills the collections that XML has as lists.</summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal static class XmlLists
{
    public static Type ItemType(Type list) => Sequences.ItemType(list) ?? typeof(object);

    /// <summary>
    /// The method that adds to a collection. An immutable one's, which gives a new collection, is none.
    /// </summary>
    public static MethodInfo? FindAdd(Type list)
    {
        MethodInfo? add = list.IsInterface ? null : list.GetMethod("Add", [ItemType(list)]);
        return add is not null && !typeof(IEnumerable).IsAssignableFrom(add.ReturnType) ? add : null;
    }

    /// <summary>Whether XmlSerializer makes and fills it without help.</summary>
    public static bool IsPlain(Type list) =>
        list.IsArray || (list.IsVisible && list.GetConstructor([]) is not null && FindAdd(list) is not null);

    /// <summary>What makes a collection from an array of its items; null if nothing can.</summary>
    public static Func<Array, object>? FindFactory(Type list)
    {
        if (list.IsArray)
        {
            return items => items;
        }

        if (list.GetConstructor([]) is not null && FindAdd(list) is not null)
        {
            return items => Fill(Activator.CreateInstance(list)!, items);
        }

        Type item = ItemType(list);
        MethodInfo maker = typeof(XmlLists).GetMethod(nameof(FindMaker), BindingFlags.NonPublic | BindingFlags.Static)!;
        if (maker.MakeGenericMethod(item).Invoke(null, [list]) is Func<Array, object> known)
        {
            return known;
        }

        ConstructorInfo? constructor = list.GetConstructors().FirstOrDefault(
            found => found.GetParameters() is [var only] && only.ParameterType.IsAssignableFrom(item.MakeArrayType()));
        return constructor is null ? null : items => constructor.Invoke([items]);
    }

    public static object Fill(object list, Array items)
    {
        MethodInfo add = FindAdd(list.GetType())!;
        foreach (object? item in items)
        {
            add.Invoke(list, [item]);
        }

        return list;
    }

    private static Func<Array, object>? FindMaker<T>(Type list)
    {
        (Type Made, Func<Array, object> Make)[] makers =
        [
            (typeof(List<T>), items => new List<T>((T[])items)),
            (typeof(HashSet<T>), items => new HashSet<T>((T[])items)),
            (typeof(ImmutableList<T>), items => ImmutableList.CreateRange((T[])items)),
            (typeof(ImmutableArray<T>), items => ImmutableArray.CreateRange((T[])items)),
            (typeof(ImmutableHashSet<T>), items => ImmutableHashSet.CreateRange((T[])items)),
        ];
        return Array.Find(makers, maker => list.IsAssignableFrom(maker.Made)).Make;
    }
}
