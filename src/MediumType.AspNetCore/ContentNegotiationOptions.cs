using System.Diagnostics.CodeAnalysis;
using MediumTypes.AspNetCore.Internal.Writers;
using MediumTypes.Shared;

namespace MediumTypes.AspNetCore;

/// <summary>
/// The formats that a server offers, its favourite first; JSON alone if none is added. A format is offered only for
/// values that it can write. Each Add throws for a media type that is invalid, or has a wildcard or a <c>q</c>.
/// </summary>
public sealed class ContentNegotiationOptions
{
    /// <summary>Whether a request that accepts none of the offers gets the first, instead of a 406.</summary>
    public bool ServeFirstOfferWhenNoneFits { get; set; }

    /// <summary>Whether a browser's navigation gets the first offer, unless HTML is offered. Browsers rank XML above JSON.</summary>
    public bool ServeFirstOfferToBrowsers { get; set; }

    internal List<Format> Formats { get; } = [];

    /// <summary>Offers any value as JSON, written with the app's JSON options.</summary>
    public ContentNegotiationOptions AddJson(string mediaType = "application/json") => Add(mediaType, JsonWriter.Instance);

    /// <summary>Offers as XML the values that XmlSerializer can write, and sequences of them.</summary>
    [RequiresUnreferencedCode(XmlTypes.NeedsReflection)]
    [RequiresDynamicCode(XmlTypes.NeedsReflection)]
    public ContentNegotiationOptions AddXml(string mediaType = "application/xml") => Add(mediaType, new XmlValueWriter());

    /// <summary>Offers strings as they are.</summary>
    public ContentNegotiationOptions AddText(string mediaType = "text/plain") => Add(mediaType, PlainTextWriter.Instance);

    /// <summary>Offers an <see cref="IAsyncEnumerable{T}"/> as lines of JSON, each flushed as it comes.</summary>
    public ContentNegotiationOptions AddNdjson(string mediaType = "application/x-ndjson") => Add(mediaType, new NdjsonWriter());

    /// <summary>Offers an <see cref="IAsyncEnumerable{T}"/> as <c>text/event-stream</c>. Strings are sent as they are, and other data as JSON.</summary>
    public ContentNegotiationOptions AddServerSentEvents() => Add("text/event-stream", new EventWriter());

    /// <summary>Offers values of <typeparamref name="T"/> through your own writer. Content-Type is set, to this media type, before it runs.</summary>
    public ContentNegotiationOptions Add<T>(string mediaType, Func<HttpResponse, T, CancellationToken, Task> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        return Add(mediaType, new DelegateWriter<T>(write));
    }

    private ContentNegotiationOptions Add(string mediaType, ValueWriter writer)
    {
        Formats.Add(new Format(mediaType, writer));
        return this;
    }
}
