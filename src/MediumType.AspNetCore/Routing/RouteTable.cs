using Microsoft.AspNetCore.Http.Metadata;

namespace MediumTypes.AspNetCore.Internal.Routing;

/// <summary>The offers of the endpoints that share a path, and where each leads.</summary>
internal sealed class RouteTable
{
    // Gives the fallback a claim on "*/*" even where WhenAccepts has taken every type that it produces.
    private const string Anything = "x-fallback/x-fallback";

    public RouteTable(Endpoint[] endpoints)
    {
        Endpoints = endpoints;
        (string Offer, Endpoint? Endpoint)[] routed = [.. endpoints.Where(endpoint => RouteOf(endpoint) is not null)
            .OrderBy(endpoint => RouteOf(endpoint)!.Sequence)
            .SelectMany(endpoint => RouteOf(endpoint)!.Offers.Select(offer => (offer, (Endpoint?)endpoint)))];
        Endpoint? fallback = endpoints.FirstOrDefault(endpoint => RouteOf(endpoint) is null);
        HasFallback = fallback is not null;

        // The fallback competes with what it produces, so that a client who prefers that is not sent elsewhere.
        IEnumerable<string> produced = fallback is null ? [] : Produces(fallback).Except(routed.Select(entry => entry.Offer)).Append(Anything);
        (string Offer, Endpoint? Endpoint)[] all = [.. produced.Select(offer => (offer, (Endpoint?)null)), .. routed];
        Negotiator = new([.. all.Select(entry => entry.Offer)]);
        Targets = [.. all.Select(entry => (entry.Endpoint, entry.Endpoint is null ? null : new Admission(entry.Offer)))];
    }

    public Endpoint[] Endpoints { get; }

    public bool HasFallback { get; }

    public Negotiator Negotiator { get; }

    /// <summary>For each offer, its endpoint; null for the fallback.</summary>
    public (Endpoint? Endpoint, Admission? Admission)[] Targets { get; }

    public IEnumerable<string> Available => Negotiator.Offers.Where(offer => offer != Anything);

    public static AcceptRoute? RouteOf(Endpoint endpoint) => endpoint.Metadata.GetMetadata<AcceptRoute>();

    private static IEnumerable<string> Produces(Endpoint endpoint) =>
        endpoint.Metadata.GetOrderedMetadata<IProducesResponseTypeMetadata>()
            .Where(response => response.StatusCode < 300)
            .SelectMany(response => response.ContentTypes)
            .SelectMany(text => MediumType.ParseList(text))
            .Where(type => !type.Name.Contains('*'))
            .Select(type => type.WithoutParameter("q").ToString())
            .DefaultIfEmpty("application/json");
}
