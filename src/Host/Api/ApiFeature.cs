using System.Net;
using Anomaly.Core;
using Anomaly.Host.Api.Connections;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Anomaly.Host.Api;

/// <summary>Sets up the web server, access control, and the status, health and OpenAPI routes.</summary>
internal sealed class ApiFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
        [ApiSettings.Http, .. ApiSettings.Tokens, ApiSettings.Certificate, ApiSettings.Key];

    public IReadOnlyList<ISetting> Reloadable => ApiSettings.Tokens;

    public IEnumerable<string> Check(SettingValues settings)
    {
        var endpoint = settings.Get(ApiSettings.Http);
        var (full, readOnly) = (ApiSettings.FullTokensOf(settings), ApiSettings.ReadTokensOf(settings));
        if (!IPAddress.IsLoopback(endpoint.Address) && full.Count + readOnly.Count == 0)
        {
            yield return $"--http: other machines can reach {endpoint}, so it needs a token; "
                + "set ANOMALY_TOKEN, --token-file or --read-token-file";
        }

        if (readOnly.Any(reader => full.Any(actor => actor.Matches(reader.Secret))))
        {
            yield return "--read-token: a read-only token is also a full one; give each its own secret";
        }

        if (HttpsCertificate.FaultOf(settings) is { } fault)
        {
            yield return fault;
        }
    }

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .Configure<KestrelServerOptions>(server => HttpServerSetup.Configure(server, settings))
        .Configure<SocketTransportOptions>(HttpServerSetup.Configure)
        .AddSingleton<SocketTransportFactory>()
        .Replace(ServiceDescriptor.Singleton<IConnectionListenerFactory, LimitedSocketTransport>())
        .AddSingleton<ConnectionTable>()
        .AddSingleton<ConnectionDisplacements>()
        .AddSingleton<IStatusSource, ConnectionStatus>()
        .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
        .AddApiDocument()
        .AddSingleton<ErrorResponseMiddleware>()
        .AddSingleton<AccessControlMiddleware>()
        .AddSingleton<UnknownParameterMiddleware>()
        .AddSingleton<ForwardedRequestHandler>()
        .AddSingleton<ServiceStatus>()
        .AddHostedService<ProblemsGauge>();

    public void Use(IApplicationBuilder requests) => requests.UseMiddleware<UnknownParameterMiddleware>();

    public void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/status", (ServiceStatus status) => status.Gather())
            .WithSummary("Counters, cluster members and current problems.");
        OpenApiEndpoint.Map(api);
    }

    public void MapRoot(IEndpointRouteBuilder root) => HealthRoutes.Map(root);
}
