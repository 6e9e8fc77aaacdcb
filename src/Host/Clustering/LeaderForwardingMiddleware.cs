using Anomaly.Actors.Clustering;
using Anomaly.Actors.Nodes;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Clustering;

/// <summary>Forwards requests about bans and silences to the leader, so that clients can call any node.</summary>
internal sealed class LeaderForwardingMiddleware
{
    private readonly ClusterNode _node;
    private readonly LeaderTaskRunner _leadership;

    public LeaderForwardingMiddleware(ClusterNode node, LeaderTaskRunner leadership, ForwardedRequestHandler inner)
    {
        (_node, _leadership) = (node, leadership);
        node.Router.HandleLater<ApiRequest>(async request => await Task.Run(() => inner.AnswerAsync(request)));
    }

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (_leadership.IsActiveLeader || context.GetEndpoint()?.Metadata.GetMetadata<LeaderRoute>() is null)
        {
            await next(context);
            return;
        }

        var answer = ForwardedRequestHandler.OriginOf(context) is null && _node.Leader is { } leader
            ? await _node.AskAsync<ApiAnswer>(leader.Name, await RequestOf(context))
            : null;
        if (answer is null)
        {
            const string Cause = "the cluster's leader does not answer, or is changing; try again in a moment";
            await ApiJson.Error(StatusCodes.Status503ServiceUnavailable, Cause).ExecuteAsync(context);
            return;
        }

        context.Response.StatusCode = answer.Status;
        context.Response.ContentType = answer.ContentType;
        await context.Response.Body.WriteAsync(answer.Body, context.RequestAborted);
    }

    private static async Task<ApiRequest> RequestOf(HttpContext context)
    {
        var request = context.Request;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, context.RequestAborted);
        var (path, query) = (request.Path.Value ?? "", request.QueryString.Value ?? "");
        return new ApiRequest(
            request.Method, path, query, request.ContentType, body.ToArray(), CallerIdentity.Of(context));
    }
}
