using ResponseParsing.Internal;
using Header = System.Collections.Generic.KeyValuePair<string, string>;

namespace ResponseParsing.Middleware.Internal;

/// <summary>The settings of one rule, or of several as one.</summary>
internal sealed record Rule(Header[] Headers, ParseOptions? ParseOptions, TimeSpan? Timeout, LogThreshold[]? LogThresholds, MockAnswer? Mock)
{
    /// <summary>This rule over an earlier one. Of two headers with one name, the first in the result wins.</summary>
    public Rule Over(Rule? earlier) => earlier is null ? this : new(
        [.. Headers, .. earlier.Headers], ParseOptions.Merge(ParseOptions, earlier.ParseOptions), Timeout ?? earlier.Timeout, LogThresholds ?? earlier.LogThresholds, Mock ?? earlier.Mock);
}

/// <summary>What one rules handler did to a request, over what the handlers outside it did.</summary>
internal sealed record AppliedRules(RuleSet Source, Rule Rule, List<string> AddedHeaders, AppliedRules? Outer)
{
    public bool Added(string header) => AddedHeaders.Contains(header, StringComparer.OrdinalIgnoreCase);

    public bool OuterAdded(string header) => Outer is not null && (Outer.Added(header) || Outer.OuterAdded(header));
}

/// <summary>A checked, unchanging copy of a handler's rules.</summary>
internal sealed class RuleSet(IEnumerable<UrlRule> rules)
{
    private readonly (UrlPattern Pattern, Rule Rule)[] _rules = [.. rules.Select(rule => (rule.Pattern, Copy(rule)))];

    /// <summary>Applies the matching rules, and gives the request's settings if it has any.</summary>
    public RequestSettings? Apply(HttpRequestMessage request)
    {
        var settings = RequestSettings.Find(request);
        if (settings?.Rules is not null)
        {
            Undo(request, settings);
        }

        Rule? own = null;
        foreach ((UrlPattern pattern, Rule rule) in _rules)
        {
            own = request.RequestUri is { } url && pattern.IsMatch(url) ? rule.Over(own) : own;
        }

        if (own is not null)
        {
            settings ??= RequestSettings.For(request);
            AppliedRules applied = settings.Rules = new AppliedRules(this, own.Over(settings.Rules?.Rule), [], settings.Rules);
            if (own.ParseOptions is not null)
            {
                ParseState.For(request).RuleOptions = applied.Rule.ParseOptions;
            }

            AddHeaders(request, own.Headers, applied);
        }

        return settings;
    }

    private static Rule Copy(UrlRule rule)
    {
        using var probe = new HttpRequestMessage();
        foreach ((string name, string value) in rule.Headers)
        {
            // The value stays out of the message: it may be a secret.
            if (value is null || value.Any(c => char.IsControl(c) && c != '\t') || !probe.Headers.TryAddWithoutValidation(name, value))
            {
                throw new ArgumentException($"The rule for '{rule.Pattern}' cannot set '{SafeText.Line(name)}': it is not a request header, or its value is null or has a control character.");
            }
        }

        return new(
            [.. rule.Headers], rule.ParseOptions, rule.Timeout is { } timeout ? Durations.CheckedTimeout(timeout) : null, rule.LogThresholds is { } thresholds ? Durations.Checked(thresholds) : null, rule.Mock);
    }

    private static void AddHeaders(HttpRequestMessage request, Header[] headers, AppliedRules applied)
    {
        // An Accept that was only derived gives way to a rule's, or is derived again with the rule's registry.
        ParseState? derived = ParseState.Find(request) is { DerivedAccept: not null } state ? state : null;
        foreach (Header header in headers)
        {
            if (header.Key.Equals("Accept", StringComparison.OrdinalIgnoreCase))
            {
                derived?.DropDerivedAccept(request);
            }

            if (!request.Headers.NonValidated.Contains(header.Key) || (!applied.Added(header.Key) && applied.OuterAdded(header.Key) && request.Headers.Remove(header.Key)))
            {
                request.Headers.TryAddWithoutValidation(header.Key, header.Value);
                applied.AddedHeaders.Add(header.Key);
            }
        }

        if (derived is { RuleOptions: not null })
        {
            derived.DeriveAccept(request);
        }
    }

    /// <summary>
    /// On a retry, takes back what this handler and those inside it did. The request may have been redirected since, to
    /// a host that these rules do not match.
    /// </summary>
    private void Undo(HttpRequestMessage request, RequestSettings settings)
    {
        AppliedRules? mine = settings.Rules;
        while (mine is not null && mine.Source != this)
        {
            mine = mine.Outer;
        }

        for (; mine is not null && settings.Rules != mine.Outer; settings.Rules = settings.Rules.Outer)
        {
            settings.Rules!.AddedHeaders.ForEach(name => request.Headers.Remove(name));
        }

        ParseState.Find(request)?.RuleOptions = settings.Rules?.Rule.ParseOptions;
    }
}
