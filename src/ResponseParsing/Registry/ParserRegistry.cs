using System.Collections.Concurrent;
using MediumTypes;
using ResponseParsing.Internal;
using ResponseParsing.Internal.Decoders;

namespace ResponseParsing;

/// <summary>
/// Maps media type patterns to decoders. The most specific pattern wins, and between equals the later one; a decoder
/// that cannot give the type asked for is passed over. Immutable and thread-safe: build one once.
/// </summary>
public sealed class ParserRegistry
{
    private readonly Registration[] _registrations;
    private readonly ConcurrentDictionary<Type, string> _accepts = new();
    private readonly ConcurrentDictionary<Type, string> _itemAccepts = new();
    private PatternIndex? _index;

    private ParserRegistry(Registration[] registrations) => _registrations = registrations;

    /// <summary>No decoders. Only <c>byte[]</c> and <see cref="Stream"/> can be read with it.</summary>
    public static ParserRegistry Empty { get; } = new([]);

    /// <summary>Text, JSON, XML, forms, multipart, JSON lines and sequences, server-sent events, and bytes for the rest.</summary>
    public static ParserRegistry Default { get; } = Empty
        .With("*/*", BytesDecoder.Instance)
        .With("text/*", TextDecoder.Instance)
        .With("application/javascript", TextDecoder.Instance)
        .With("application/x-www-form-urlencoded", new FormDecoder())
        .With("multipart/*", new MultipartDecoder())
        .With("text/event-stream", new EventStreamDecoder())
        .With("json-seq", new JsonLinesDecoder(Framing.Sequence))
        .With("application/jsonl", new JsonLinesDecoder(Framing.Lines))
        .With("application/x-ndjson", new JsonLinesDecoder(Framing.Lines))
        .With("xml", new XmlDecoder())
        .With("json", new JsonDecoder());

    // Built on first use, so that a chain of With calls builds one index.
    private PatternIndex Index => _index ??= new PatternIndex(_registrations);

    /// <summary>A registry that also reads a pattern or shorthand, with the decoder that <see cref="Default"/> has for it.</summary>
    /// <exception cref="MediumTypeFormatException">The pattern is not valid.</exception>
    public ParserRegistry With(string pattern) => With(pattern, range => Default.Find(range, typeof(object))!);

    /// <summary>A registry that also decodes a pattern or shorthand to <typeparamref name="T"/> with a delegate.</summary>
    /// <exception cref="MediumTypeFormatException">The pattern is not valid.</exception>
    public ParserRegistry With<T>(string pattern, Func<ResponseBody, CancellationToken, Task<T>> decode)
    {
        ArgumentNullException.ThrowIfNull(decode);
        return With(pattern, new DelegateDecoder<T>(decode));
    }

    /// <summary>A registry that also decodes a pattern or shorthand with a class that serves many types.</summary>
    /// <exception cref="MediumTypeFormatException">The pattern is not valid.</exception>
    public ParserRegistry With(string pattern, BodyDecoder decoder)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        return With(pattern, _ => decoder);
    }

    /// <summary>Whether a decoder gives <typeparamref name="T"/> for a media type. Allocates nothing.</summary>
    public bool CanDecode<T>(MediumType contentType) => Find(contentType, typeof(T)) is not null;

    /// <summary>The Accept header that asks for whatever can be decoded to <typeparamref name="T"/>, JSON first.</summary>
    public string GetAccept<T>() => GetAccept(typeof(T), items: false);

    internal string GetAccept(Type type, bool items) =>
        (items ? _itemAccepts : _accepts).GetOrAdd(type, static (type, state) => AcceptHeader.For(state._registrations, type, state.items), (_registrations, items));

    internal BodyDecoder? Find(in MediumType contentType, Type type, bool items = false) =>
        Index.Find(contentType.IsEmpty ? ResponseLabel.Bytes : contentType, type, items) ?? (!items && BytesDecoder.IsRaw(type) ? BytesDecoder.Instance : null);

    private ParserRegistry With(string pattern, Func<MediumType, BodyDecoder> decoderFor) =>
        new([.. _registrations, .. MediumPattern.Parse(pattern).Ranges.Reverse().Select(range => new Registration(range.WithoutParameter("q"), decoderFor(range)))]);
}
