using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using k8s;
using k8s.Models;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Anomaly.EndToEnd.Tests.Cluster;

/// <summary>The one request of the Kubernetes API that the nodes' role allows: listing a namespace's pods.</summary>
internal sealed class FakePodListApi : IAsyncDisposable
{
    public const string Token = "the-service-account";

    private readonly WebApplication _server;

    public FakePodListApi(IPAddress address, IReadOnlyList<V1Pod> pods)
    {
        var request = new CertificateRequest("CN=kubernetes", ECDsa.Create(), HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(address);
        request.CertificateExtensions.Add(names.Build());
        Certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(server => server.Listen(address, Port, listener => listener.UseHttps(Certificate)));
        _server = builder.Build();
        _server.Run(context => AnswerAsync(context, pods));
    }

    public int Port { get; } = FreePort.Next();

    public X509Certificate2 Certificate { get; }

    public Task StartAsync() => _server.StartAsync();

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private static Task AnswerAsync(HttpContext context, IReadOnlyList<V1Pod> pods)
    {
        var request = context.Request;
        if (request.Headers.Authorization != $"Bearer {Token}"
            || request.Path != $"/api/v1/namespaces/{pods[0].Namespace()}/pods"
            || request.Query["watch"] == "true")
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            return Task.CompletedTask;
        }

        var wanted = request.Query["labelSelector"].ToString().Split(',').Select(label => label.Split('='));
        var list = new V1PodList([.. pods.Where(pod => wanted.All(label => pod.GetLabel(label[0]) == label[1]))]);
        context.Response.ContentType = "application/json";
        return context.Response.WriteAsync(KubernetesJson.Serialize(list));
    }
}
