using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Anomaly.Core;
using Anomaly.Host.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Tests.Api;

public sealed class ApiResponseTests
{
    private const string Json = "application/json";

    [Theory]
    [InlineData("/nowhere", Json, "{}", 404, "no such route")]
    [InlineData("/api/v1/status", Json, "{}", 405, "only GET")]
    [InlineData("/api/v1/echo", Json, "{\"peak_pps\":", 400, "not the JSON")]
    [InlineData("/api/v1/echo", Json, "{\"peak_pps\":\"many\"}", 400, "$.peak_pps")]
    [InlineData("/api/v1/echo", "text/plain", "{}", 415, "Content-Type: application/json")]
    [InlineData("/api/v1/echo", Json, null, 413, "at most 64 KB")]
    [InlineData("/api/v1/fail", Json, "{}", 500, "internal error")]
    public async Task A_failed_request_gets_its_cause_and_no_more(
        string route, string type, string? body, int status, string cause)
    {
        await using var service = await new TestWebHost
        {
            Routes = api =>
            {
                api.MapPost("/echo", (Rate rate) => rate);
                api.MapPost("/fail", string () => throw new InvalidOperationException("a private detail"));
            },
        }.StartAsync();
        using var content = new StringContent(body ?? new string(' ', 70_000), Encoding.UTF8, type);

        using var response = await service.Http.PostAsync(route, content);

        var only = Assert.Single((await response.Content.ReadFromJsonAsync<Dictionary<string, string>>())!);
        Assert.Equal((status, "error"), ((int)response.StatusCode, only.Key));
        Assert.Contains(cause, only.Value, StringComparison.Ordinal);
        Assert.DoesNotContain("private", only.Value, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_status_joins_the_keys_and_problems_of_all_parts()
    {
        await using var service = await new TestWebHost
        {
            Services = services => services
                .AddSingleton<IStatusSource>(new FakeStatusSource("first"))
                .AddSingleton<IStatusSource>(new FakeStatusSource("second")),
        }.StartAsync();

        var status = await service.Http.GetFromJsonAsync<JsonElement>("/api/v1/status");

        Assert.Equal("""{"peak_pps":5}""", status.GetProperty("first").GetRawText());
        Assert.Equal("""{"peak_pps":6}""", status.GetProperty("second").GetRawText());
        Assert.Equal("""["Mend first.","Mend second."]""", status.GetProperty("problems").GetRawText());
    }

    [Theory]
    [InlineData("/healthz", HttpStatusCode.OK)]
    [InlineData("/readyz", HttpStatusCode.OK)]
    [InlineData("/api/v1/status", HttpStatusCode.Unauthorized)]
    [InlineData("/api/v1/openapi.json", HttpStatusCode.Unauthorized)]
    [InlineData("/nowhere", HttpStatusCode.Unauthorized)]
    public async Task Only_the_probes_are_open(string route, HttpStatusCode expected)
    {
        await using var service = await new TestWebHost().StartAsync("token=0123456789abcdef");

        using var response = await service.Http.GetAsync(route);

        Assert.Equal(expected, response.StatusCode);
    }

    [Fact]
    public async Task Readiness_turns_off_before_anything_stops()
    {
        await using var service = await new TestWebHost().StartAsync();

        service.Application.Lifetime.StopApplication();

        using var response = await service.Http.GetAsync("/readyz");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        Assert.Equal(new ApiError("the service is stopping"), await response.Content.ReadFromJsonAsync<ApiError>());
        Assert.Equal("ok\n", await service.Http.GetStringAsync("/healthz"));
    }

    private sealed record Rate(int PeakPps);

    private sealed class FakeStatusSource(string name) : IStatusSource
    {
        public IEnumerable<(string Key, object? Value)> Status() => [(name, new Rate(name.Length))];

        public IEnumerable<string> Problems() => [$"Mend {name}."];
    }
}
