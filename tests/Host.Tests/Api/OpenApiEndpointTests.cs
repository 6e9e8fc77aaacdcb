using System.Text.Json;
using System.Text.RegularExpressions;
using Anomaly.Host.Startup;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Anomaly.Host.Tests.Api;

public sealed class OpenApiEndpointTests
{
    [Fact]
    public async Task The_document_and_the_manual_have_every_route()
    {
        using var folder = new ScratchFolder();
        await using var service = await new TestWebHost { Features = ServiceFeatures.All }
            .StartAsync($"data={folder.Root}");
        var routes = service.Application.Services.GetRequiredService<EndpointDataSource>().Endpoints
            .Cast<RouteEndpoint>()
            .SelectMany(RoutesOf)
            .Order()
            .ToList();
        var text = await service.Http.GetStringAsync("/api/v1/openapi.json");
        await service.Application.StopAsync();

        var operations = JsonSerializer.Deserialize<JsonElement>(text).GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject(), (path, method) =>
                (Route: $"{method.Name.ToUpperInvariant()} {path.Name}", Details: method.Value))
            .ToList();
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/api.md"));
        Assert.Contains("GET /metrics", routes);
        Assert.Equal(routes, operations.Select(operation => operation.Route).Order());
        Assert.Empty(OpenApiDocument.Parse(text).Diagnostic!.Errors);
        Assert.All(operations, each => Assert.True(each.Details.TryGetProperty("summary", out _), each.Route));
        Assert.All(
            routes.Where(route => !route.StartsWith("HEAD", StringComparison.Ordinal)),
            route => Assert.Contains($"`{route}`", manual, StringComparison.Ordinal));
    }

    private static IEnumerable<string> RoutesOf(RouteEndpoint endpoint)
    {
        // The document names a parameter without its constraints.
        var path = Regex.Replace(endpoint.RoutePattern.RawText!, @"\{\**(\w+)[^}]*\}", "{$1}").Trim('/');
        var methods = endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["ANY"];
        return methods.Select(method => $"{method} /{path}");
    }
}
