using MediumTypes;

namespace ResponseParsing.Internal;

/// <summary>Words each kind of failure.</summary>
internal static class ErrorFactory
{
    /// <summary>Whether HttpClient threw for the network or a time-out, and not for its caller's cancellation or mistake.</summary>
    public static bool IsSendFailure(Exception exception) =>
        exception is HttpRequestException or IOException or TimeoutException or OperationCanceledException { InnerException: TimeoutException };

    public static ResponseError OfSending(Exception exception, HttpRequestMessage? request, Type target)
    {
        if (exception is ResponseException fromHandler)
        {
            return fromHandler.Error;
        }

        // "An error occurred while sending the request" says nothing without its cause.
        string cause = exception is HttpRequestException { InnerException: { } inner } && !exception.Message.Contains(inner.Message, StringComparison.Ordinal)
            ? $"{exception.Message} {inner.Message}"
            : exception.Message;
        return new(ResponseErrorKind.Network, $"failed: {SafeText.Line(cause)}", request, null)
        {
            TargetType = target,
            InnerException = exception is OperationCanceledException ? exception.InnerException : exception,
        };
    }

    public static async ValueTask<ResponseError> OfStatusAsync(HttpResponseMessage response, Type target, ReadPlan plan)
    {
        MediumType label = ResponseLabel.Received(response);
        ArraySegment<byte> bytes = await BodyLoader.LoadForErrorAsync(response, plan).ConfigureAwait(false);
        HttpProblem? problem = ProblemReader.Read(bytes, label, plan.Options);
        string status = SafeText.Line($"{(int)response.StatusCode} {response.ReasonPhrase}".TrimEnd());

        // A problem's title often only repeats the reason phrase.
        string said = string.Join(" - ", new[] { problem?.Title, problem?.Detail }
            .Where(text => !string.IsNullOrWhiteSpace(text) && text != response.ReasonPhrase).Select(text => SafeText.Line(text!)));
        return new(ResponseErrorKind.Http, $"returned {status}{(said.Length > 0 ? $": {said}" : ".")}", response.RequestMessage, response)
        {
            ContentType = label,
            TargetType = target,
            BodyText = BodyText.Preview(bytes, label, plan.Options),
            Problem = problem,
        };
    }

    public static async ValueTask<ResponseError> OfMismatchAsync(HttpResponseMessage response, MediumType label, Type target, bool items, ReadPlan plan)
    {
        // A stream of items may never end, so none of it is read for the error.
        bool isItemStream = ResponseLabel.IsItemStream(label);
        ArraySegment<byte> bytes = isItemStream ? default : await BodyLoader.LoadForErrorAsync(response, plan).ConfigureAwait(false);
        string other = items ? ""
            : isItemStream ? " Read its items with ParseStreamAsync."
            : target == typeof(string) ? " ReadTextAsync reads any body as text."
            : label.Matches("xml") ? " XmlSerializer needs reflection, and a public type with a parameterless constructor and members that it can set."
            : "";
        var fault = new BodyFault(
            $"No decoder gives {(items ? "a stream of that type" : "that type")} for it.{other} If the label is wrong, set ParseOptions.ContentType; else add a decoder to the registry.");
        return OfFault(fault, response, label, target, plan.Options, bytes);
    }

    public static ResponseError OfEmptyBody(HttpResponseMessage response, Type target) =>
        OfFault(new BodyFault($"The body is empty. Ask for {NameOf(target)}? or use TryParseAsync."), response, ResponseLabel.Received(response), target, ParseOptions.Default, default);

    public static ResponseError OfFault(BodyFault fault, HttpResponseMessage response, MediumType label, Type target, ParseOptions options, ArraySegment<byte> bytes)
    {
        string place = fault.Position is null ? "" : $" at {SafeText.Line(fault.Position.ToString())}";
        string what = fault.Kind == ResponseErrorKind.Network
            ? $"failed while its body was read{place}"
            : $"returned {(label.IsEmpty ? "a body with no Content-Type" : SafeText.Line(label.Name))} that cannot be read as {NameOf(target)}{place}";
        string guess = fault.InnerException is System.Text.Json.JsonException && ResponseLabel.IsOftenJson(label)
            ? " It was tried as JSON; if it is something else, set ParseOptions.ContentType."
            : "";
        return new(fault.Kind, $"{what}: {SafeText.Line(fault.Message)}{guess}", response.RequestMessage, response)
        {
            ContentType = label,
            TargetType = target,
            Position = fault.Position,
            BodyText = fault.ItemText ?? BodyText.Preview(bytes, label, options),
            InnerException = fault.InnerException,
        };
    }

    private static string NameOf(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>" : type.Name;
}
