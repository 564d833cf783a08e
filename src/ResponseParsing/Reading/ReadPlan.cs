using System.Text.Json.Serialization.Metadata;

namespace ResponseParsing.Internal;

/// <summary>Who holds the response once it is read.</summary>
internal enum Ownership : byte
{
    /// <summary>The caller, who disposes it.</summary>
    Caller,

    /// <summary>A result. The body is kept in memory and the connection released, so nothing needs disposing.</summary>
    Result,

    /// <summary>Nobody, after a success: the body need not be kept.</summary>
    Value,
}

/// <summary>Everything that one read needs besides its response.</summary>
internal sealed record ReadPlan(ParseOptions Options, CancellationToken CallerToken)
{
    /// <summary>The caller's token, or one that a time-out cancels too.</summary>
    public CancellationToken Token { get; init; } = CallerToken;

    public JsonTypeInfo? TypeInfo { get; init; }

    public Ownership Ownership { get; init; }

    /// <summary>Whether the body is read as text whatever its label.</summary>
    public bool AsText { get; init; }

    /// <summary>Whether the body is decoded even under an error status.</summary>
    public bool IgnoreStatus { get; init; }

    public static ReadPlan For(HttpResponseMessage response, ParseOptions? options, JsonTypeInfo? typeInfo, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(response);
        return new(ParseOptions.Merge(options, ParseState.Find(response.RequestMessage)?.Options) ?? ParseOptions.Default, cancellationToken) { TypeInfo = typeInfo };
    }
}
