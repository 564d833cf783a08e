using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>
/// MessagePack, as <c>application/vnd.msgpack</c>. An object is a map with the members and names that JSON has.
/// </summary>
public sealed class MessagePackFormat : BodyFormat
{
    private static readonly MemberMap Members = new()
    {
        Includes = attribute => attribute is KeyAttribute or PolyType.PropertyShapeAttribute { Ignore: false },
        Excludes = attribute => attribute is PolyType.PropertyShapeAttribute { Ignore: true },
        Renames = attribute => (attribute as PolyType.PropertyShapeAttribute)?.Name,
    };

    private readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> _options = [];
    private readonly JsonConverter[] _ownConverters = [];

    /// <summary>The format with the library's defaults.</summary>
    public MessagePackFormat()
        : base("application/vnd.msgpack", "application/msgpack", "application/x-msgpack")
    {
    }

    /// <summary>The format, with a serializer for the types that its <c>Converters</c> are for.</summary>
    [RequiresUnreferencedCode(Codecs.NeedsReflection)]
    [RequiresDynamicCode(Codecs.NeedsReflection)]
    public MessagePackFormat(MessagePackSerializer serializer)
        : this()
    {
        ArgumentNullException.ThrowIfNull(serializer);
        _ownConverters = [.. serializer.Converters.Select(converter => LibraryConverter.For(converter, serializer))];
    }

    /// <inheritdoc/>
    protected override bool CanHold(Type type, JsonSerializerOptions jsonOptions) =>
        ContractOf(type, jsonOptions) is not null;

    /// <inheritdoc/>
    protected override async ValueTask<object?> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(body);
        ReadOnlyMemory<byte> bytes = await body.ReadBytesAsync(cancellationToken).ConfigureAwait(false);
        JsonTypeInfo contract = ContractOf(type, body.JsonOptions)!;
        if (Codecs.For(contract) is { } codec && TryRead(codec, bytes, body.MaxDepth, out object? value))
        {
            return value;
        }

        return MemberMap.FromJson(PackedJson.ToJson(bytes, body.MaxDepth), contract);
    }

    /// <inheritdoc/>
    protected override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(body);
        JsonTypeInfo contract = ContractOf(type, body.JsonOptions)!;
        var writer = new MessagePackWriter(body.Writer);
        if (Codecs.For(contract) is { } codec)
        {
            codec.WriteObject(ref writer, value, contract.Options.MaxDepth is > 0 and int depth ? depth : 64);
        }
        else
        {
            PackedJson.Write(ref writer, JsonSerializer.SerializeToElement(value, contract));
        }

        writer.Flush();
        return ValueTask.CompletedTask;
    }

    /// <summary>False for anything unusual or wrong, which the way through JSON then reads or explains.</summary>
    private static bool TryRead(Codec codec, ReadOnlyMemory<byte> bytes, int maxDepth, out object? value)
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            value = codec.ReadObject(ref reader, maxDepth);
            return reader.End;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            value = null;
            return false;
        }
    }

    private JsonTypeInfo? ContractOf(Type type, JsonSerializerOptions json)
    {
        if (!_options.TryGetValue(json, out JsonSerializerOptions? options))
        {
            options = _options.GetOrAdd(json, PackedConverters.AddTo(json, _ownConverters));
        }

        return Members.GetContract(type, options);
    }
}
