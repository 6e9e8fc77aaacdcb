using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Anomaly.Host.Api;

/// <summary>The OpenAPI document, generated from the routes.</summary>
internal static class OpenApiEndpoint
{
    private const string Name = "v1";
    private const string TokenScheme = "token";

    public static IServiceCollection AddApiDocument(this IServiceCollection services) => services.AddOpenApi(
        Name, options => options.AddDocumentTransformer(DescribeService).AddOperationTransformer(DescribeErrors));

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/openapi.json", WriteAsync)
            .WithSummary("This document.")
            .Produces<object>();

    private static async Task<IResult> WriteAsync(
        [FromKeyedServices(Name)] IOpenApiDocumentProvider provider, CancellationToken cancellation)
    {
        var document = await provider.GetOpenApiDocumentAsync(cancellation);
        var json = await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancellation);
        return Results.Text(json, "application/json");
    }

    private static Task DescribeService(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo { Title = "anomaly", Version = ServiceStatus.Version };
        document.AddComponent<IOpenApiSecurityScheme>(TokenScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "Needed once the service has a token. A read-only token is enough for GET.",
        });
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }];

        // The automatic tags are our class names, so keep only the tags that routes set explicitly.
        document.Tags?.Clear();
        return Task.CompletedTask;
    }

    private static async Task DescribeErrors(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (!metadata.OfType<ITagsMetadata>().Any())
        {
            operation.Tags?.Clear();
        }

        if (metadata.OfType<IAllowAnonymous>().Any())
        {
            operation.Security = [[]];
        }

        var error = await context.GetOrCreateSchemaAsync(typeof(ApiError), null, cancellation);
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "An error, with its cause.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = error } },
        };
    }
}
