using ResponseParsing.Internal;
using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>
/// Applies every rule whose pattern matches a request's URL, in order, so that a later rule wins over an earlier one.
/// The request's own settings and headers, the client's default headers among them, win over all.
/// </summary>
public sealed class UrlRulesHandler : MiddlewareHandler
{
    private readonly RuleSet _rules;

    /// <summary>Copies the rules.</summary>
    /// <exception cref="ArgumentException">A rule has a header that a request cannot have, or a time that is not positive.</exception>
    public UrlRulesHandler(params IEnumerable<UrlRule> rules)
        : this(new RuleSet(rules))
    {
    }

    internal UrlRulesHandler(RuleSet rules) => _rules = rules;

    /// <summary>The clock for time-outs.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <inheritdoc/>
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        _rules.Apply(request)?.Timeout is { } timeout && timeout != Timeout.InfiniteTimeSpan
            ? SendWithinAsync(request, timeout, cancellationToken)
            : NextAsync(request, cancellationToken);

    private async Task<HttpResponseMessage> SendWithinAsync(HttpRequestMessage request, TimeSpan timeout, CancellationToken cancellationToken)
    {
        // A one-call form reads the body after this handler has returned, and keeps to the same deadline.
        ParseState.Find(request)?.Deadline = new Deadline(TimeProvider, timeout);
        using var deadline = new CancellationTokenSource(timeout, TimeProvider);
        using CancellationTokenRegistration link = cancellationToken.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), deadline);
        try
        {
            return await NextAsync(request, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception) when (deadline.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            // The shape of HttpClient's own time-out, which callers already handle.
            string message = FormattableString.Invariant($"{SafeText.Request(request)} timed out after {timeout.TotalSeconds} s.");
            throw new TaskCanceledException(message, new TimeoutException(message, exception));
        }
    }
}
