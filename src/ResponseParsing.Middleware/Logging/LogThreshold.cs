using Microsoft.Extensions.Logging;

namespace ResponseParsing.Middleware;

/// <summary>Asks for a log event if a request is still running after some time.</summary>
/// <param name="After">The time since the request started.</param>
/// <param name="Level">The event's level.</param>
public readonly record struct LogThreshold(TimeSpan After, LogLevel Level);
