using System.Net.ServerSentEvents;
using System.Reflection;

namespace ResponseParsing.Internal.Decoders;

/// <summary>Makes an <see cref="SseItem{T}"/> whose T is known only at run time, in a way that Native AOT allows.</summary>
internal static class EventItems
{
    public static bool IsEvent(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(SseItem<>);

    public static Func<SseItem<object?>, object> Wrapper(Type eventType)
    {
        var create = (ConstructorInfo)eventType.GetMemberWithSameMetadataDefinitionAs(typeof(SseItem<>).GetConstructors().Single(found => found.GetParameters().Length == 2));
        var id = (PropertyInfo)eventType.GetMemberWithSameMetadataDefinitionAs(typeof(SseItem<>).GetProperty(nameof(SseItem<>.EventId))!);
        var retry = (PropertyInfo)eventType.GetMemberWithSameMetadataDefinitionAs(typeof(SseItem<>).GetProperty(nameof(SseItem<>.ReconnectionInterval))!);
        return item =>
        {
            object typed = create.Invoke([item.Data, item.EventType]);
            id.SetValue(typed, item.EventId);
            retry.SetValue(typed, item.ReconnectionInterval);
            return typed;
        };
    }
}
