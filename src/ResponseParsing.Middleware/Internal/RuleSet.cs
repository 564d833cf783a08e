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
internal sealed record AppliedRules(RuleSet Source, Rule Rule, List<Header> AddedHeaders, AppliedRules? Outer);

/// <summary>A checked, unchanging copy of a handler's rules.</summary>
internal sealed class RuleSet(IEnumerable<UrlRule> rules)
{
    private readonly (UrlPattern Pattern, Rule Rule)[] _rules = [.. rules.Select(rule => (rule.Pattern, Copy(rule)))];

    /// <summary>Applies the matching rules, and gives the request's settings if it has any.</summary>
    public RequestSettings? Apply(HttpRequestMessage request)
    {
        var settings = RequestSettings.Find(request);
        AppliedRules? outer = Undo(request, settings?.Rules);
        Rule? merged = outer?.Rule;
        foreach ((UrlPattern pattern, Rule rule) in _rules)
        {
            merged = request.RequestUri is { } url && pattern.IsMatch(url) ? rule.Over(merged) : merged;
        }

        if (merged is null && settings?.Rules is null)
        {
            return settings;
        }

        settings ??= RequestSettings.For(request);
        settings.Rules = merged is null ? null : new AppliedRules(this, merged, [], outer);
        if (merged?.ParseOptions is not null || ParseState.Find(request) is not null)
        {
            ParseState.For(request).RuleOptions = merged?.ParseOptions;
        }

        AddHeaders(request, merged?.Headers ?? [], settings.Rules?.AddedHeaders);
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

    private static void AddHeaders(HttpRequestMessage request, Header[] headers, List<Header>? added)
    {
        // An Accept that was only derived gives way to a rule's, or is derived again with the rule's registry.
        ParseState? derived = ParseState.Find(request) is { DerivedAccept: not null } state ? state : null;
        if (derived is not null && (derived.RuleOptions is not null || headers.Any(header => header.Key.Equals("Accept", StringComparison.OrdinalIgnoreCase))))
        {
            derived.DropDerivedAccept(request);
        }

        foreach (Header header in headers)
        {
            if (!request.Headers.NonValidated.Contains(header.Key))
            {
                request.Headers.TryAddWithoutValidation(header.Key, header.Value);
                added!.Add(header);
            }
        }

        if (derived is { DerivedAccept: null })
        {
            derived.DeriveAccept(request);
        }
    }

    /// <summary>
    /// Takes off the headers that rules added, and gives what the handlers outside this one applied. On a retry the
    /// request may have been redirected, to a host that these rules do not match.
    /// </summary>
    private AppliedRules? Undo(HttpRequestMessage request, AppliedRules? applied)
    {
        AppliedRules? outer = applied;
        for (; applied is not null; applied = applied.Outer)
        {
            applied.AddedHeaders.ForEach(header => request.Headers.Remove(header.Key));
            outer = applied.Source == this ? applied.Outer : outer;
        }

        return outer;
    }
}
