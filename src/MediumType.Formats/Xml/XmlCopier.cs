using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>Copies values to their stand-ins, and back.</summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlCopier
{
    private const int MaxDepth = 256;

    private readonly XmlTypeGraph _graph;
    private readonly XmlStandIns _standIns;
    private readonly Dictionary<Type, XmlShape> _shapesByStandIn = [];
    private readonly Dictionary<XmlShape, Slot[]> _slots = [];
    private readonly Dictionary<XmlShape, Func<Array, object>?> _listFactories = [];

    public XmlCopier(XmlTypeGraph graph, XmlStandIns standIns)
    {
        _graph = graph;
        _standIns = standIns;
        foreach (XmlShape shape in graph.Shapes.Where(shape => shape.NeedsStandIn))
        {
            if (shape.Kind == XmlKind.List)
            {
                _listFactories[shape] = XmlLists.FindFactory(shape.Type);
            }
            else if (standIns.Emitted.TryGetValue(shape.Type, out Type? standIn))
            {
                _shapesByStandIn[standIn] = shape;
                _slots[shape] = [.. shape.Members.Select(member => SlotFor(member, standIn))];
            }
        }
    }

    /// <exception cref="NotSupportedException">
    /// The value has a cycle, or is of a type that is not in the graph.
    /// </exception>
    public object? ToStandIn(object? value, XmlShape declared, int depth = 0)
    {
        XmlShape? shape = declared.Kind is XmlKind.Object or XmlKind.Leaf && value is not null
            ? _graph.Find(value.GetType())
            : declared;
        if (value is null || !(shape ?? declared).NeedsStandIn)
        {
            return value;
        }

        if (shape is null || depth > MaxDepth)
        {
            throw new NotSupportedException(
                $"XML cannot hold this {value.GetType().Name}: it is in a cycle, or no [XmlInclude] names it.");
        }

        return shape.Kind switch
        {
            XmlKind.Uri => ((Uri)value).OriginalString,
            XmlKind.Enum => Enum.ToObject(_standIns.TypeFor(shape), value),
            XmlKind.Nullable => ToStandIn(value, shape.Item!, depth),
            XmlKind.List => Map(value, _standIns.TypeFor(shape.Item!), item => ToStandIn(item, shape.Item!, depth + 1)),
            _ => ObjectToStandIn(value, shape, depth),
        };
    }

    public object? FromStandIn(object? value, XmlShape declared)
    {
        if (value is null)
        {
            return null;
        }

        XmlShape shape = _shapesByStandIn.GetValueOrDefault(value.GetType(), declared);
        return shape.Kind switch
        {
            _ when !shape.NeedsStandIn => value,
            XmlKind.Uri => new Uri((string)value, UriKind.RelativeOrAbsolute),
            XmlKind.Enum => Enum.ToObject(shape.Type, value),
            XmlKind.Nullable => FromStandIn(value, shape.Item!),
            XmlKind.List => _listFactories[shape]!(Map(value, shape.Item!.Type, item => FromStandIn(item, shape.Item))),
            _ => ObjectFromStandIn(value, shape),
        };
    }

    private static Array Map(object list, Type itemType, Func<object?, object?> convert)
    {
        object?[] items = [.. ((IEnumerable)list).Cast<object?>().Select(convert)];
        var typed = Array.CreateInstance(itemType, items.Length);
        for (int i = 0; i < items.Length; i++)
        {
            typed.SetValue(items[i], i);
        }

        return typed;
    }

    private static void Assign(object owner, XmlMember member, object? value)
    {
        if (member.Set is not null)
        {
            member.Set(owner, value);
        }
        else if (value is not null && member.Get(owner) is { } list && XmlLists.FindAdd(list.GetType()) is not null)
        {
            XmlLists.Fill(list, Map(value, typeof(object), item => item));
        }

        // As XmlSerializer does for a type that it reads itself.
        PropertyInfo? flag = owner.GetType().GetProperty(member.Name + XmlStandIns.Specified, typeof(bool));
        flag?.SetMethod?.Invoke(owner, [true]);
    }

    private Slot SlotFor(XmlMember member, Type standIn) => new(
        member,
        _graph.Find(member.Type)!,
        standIn.GetField(member.Name)!,
        standIn.GetField(member.Name + XmlStandIns.Specified)!,
        member.Info.IsDefined(typeof(XmlTextAttribute)) || member.Info.IsDefined(typeof(XmlAnyAttributeAttribute)));

    private object ObjectToStandIn(object value, XmlShape shape, int depth)
    {
        object standIn = Activator.CreateInstance(_standIns.TypeFor(shape))!;
        foreach (Slot slot in _slots[shape])
        {
            object? member = slot.Member.Get(value);
            if (slot.Member.ShouldWrite?.Invoke(value, member) != false)
            {
                slot.Field.SetValue(standIn, ToStandIn(member, slot.Shape, depth + 1));
                slot.Presence.SetValue(standIn, true);
            }
        }

        return standIn;
    }

    private object ObjectFromStandIn(object standIn, XmlShape shape)
    {
        List<(XmlMember Member, object? Value)> present = [];
        foreach (Slot slot in _slots[shape])
        {
            if (slot.HasNoFlag || slot.Presence.GetValue(standIn) is true)
            {
                present.Add((slot.Member, FromStandIn(slot.Field.GetValue(standIn), slot.Shape)));
            }
            else if (slot.Member.IsRequired)
            {
                throw new BodyException($"The required member {slot.Member.Name} of {shape.Type.Name} is missing.");
            }
        }

        object?[] arguments = [.. shape.Constructor?.GetParameters().Select(TakeArgument) ?? []];
        object value = shape.Constructor?.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null)
            ?? Activator.CreateInstance(shape.Type)!;
        present.ForEach(read => Assign(value, read.Member, read.Value));
        return value;

        object? TakeArgument(ParameterInfo parameter)
        {
            int found = present.FindIndex(
                read => read.Member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
            if (found < 0)
            {
                return parameter.HasDefaultValue ? parameter.DefaultValue : null;
            }

            object? argument = present[found].Value;
            present.RemoveAt(found);
            return argument;
        }
    }

    /// <summary>A member, its field in the stand-in, and the flag that says whether the document has it.</summary>
    private sealed record Slot(XmlMember Member, XmlShape Shape, FieldInfo Field, FieldInfo Presence, bool HasNoFlag);
}
