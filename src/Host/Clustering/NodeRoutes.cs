using System.Text.Json;
using Anomaly.Actors.Clustering;
using Anomaly.Actors.Nodes;
using Anomaly.Host.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Anomaly.Host.Clustering;

/// <param name="Leads">Whether this node is the leader, which alerts and mitigates.</param>
/// <param name="Report">The node's own /status; null if it does not respond.</param>
internal sealed record NodeView(
    string Address, string Status, IReadOnlyList<Role> Roles, bool Leads, JsonElement? Report);

internal sealed record NodeList(IReadOnlyList<NodeView> Nodes);

internal static class NodeRoutes
{
    private static readonly ApiRequest StatusRequest = new(HttpMethods.Get, "/api/v1/status", "", null, [], "a node");

    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/nodes", ListAsync)
        .WithName("ListNodes")
        .WithSummary("Every node with its own status, oldest first.");

    private static async Task<NodeList> ListAsync(IServiceNode node, ServiceStatus status)
    {
        if (node is ClusterNode { Everyone: [_, ..] members } cluster)
        {
            return new NodeList(await Task.WhenAll(members.Select(member => ViewAsync(cluster, member))));
        }

        var isAlone = node is StandaloneNode;
        var report = JsonSerializer.SerializeToElement(status.Gather(), ApiJson.Options);
        return new NodeList([new(status.Address, isAlone ? "up" : "joining", Enum.GetValues<Role>(), isAlone, report)]);
    }

    private static async Task<NodeView> ViewAsync(ClusterNode cluster, ClusterMember member)
    {
        var answer = await cluster.AskAsync<ApiAnswer>(member.Name, StatusRequest);
        JsonElement? report = answer is { Status: StatusCodes.Status200OK } ? JsonElement.Parse(answer.Body) : null;
        return new NodeView(member.Address, member.Status, member.Roles, member.Name == cluster.Leader?.Name, report);
    }
}
