namespace ResponseParsing.Internal;

/// <summary>
/// A failure found while a body is read, on its way to becoming a <see cref="ResponseError"/>. It is an IOException
/// because a caller who asked for a Stream meets it as it is.
/// </summary>
internal sealed class BodyFault(string message, Exception? cause = null) : IOException(message, cause)
{
    public ResponseErrorKind Kind { get; private init; } = ResponseErrorKind.Parse;

    public bool IsLimit { get; private init; }

    public BodyPosition? Position { get; set; }

    /// <summary>The text of the streamed item at fault.</summary>
    public string? ItemText { get; set; }

    public static BodyFault Limit(string what, long limit, string option) =>
        new($"{what} is past the limit of {limit}. Raise ParseOptions.{option} to read it.") { IsLimit = true };

    public static BodyFault Network(Exception cause) => new(cause.Message, cause) { Kind = ResponseErrorKind.Network };

    public static bool IsNetworkFailure(Exception exception) => exception is (IOException and not BodyFault) or HttpRequestException or System.Net.Sockets.SocketException;

    /// <summary>Whatever a decoder threw, as a fault.</summary>
    public static BodyFault From(Exception exception) => exception as BodyFault ?? new BodyFault(exception.Message, exception);
}
