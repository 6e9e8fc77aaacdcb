using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class UnknownParameterTests
{
    private const string Header = "Anomaly-Warning";

    [Fact]
    public async Task Every_route_warns_of_an_unknown_parameter_and_of_no_other_and_keeps_its_status()
    {
        await using var service = await new RunningService().StartAsync();
        var paths = (await service.GetAsync("/api/v1/openapi.json")).GetProperty("paths").EnumerateObject().ToList();

        Assert.NotEmpty(paths);
        foreach (var path in paths)
        {
            foreach (var operation in path.Value.EnumerateObject())
            {
                var method = HttpMethod.Parse(operation.Name);
                var url = $"{Regex.Replace(path.Name, "{.*}", "none")}?{EmptyParametersOf(operation.Value)}";
                using var plain = await SendAsync(service, method, url);
                using var warned = await SendAsync(service, method, $"{url}&surplus=x");

                Assert.Equal((url, false), (url, plain.Headers.Contains(Header)));
                Assert.Equal((url, plain.StatusCode), (url, warned.StatusCode));
                var warning = Assert.Single(warned.Headers.GetValues(Header));
                Assert.StartsWith("The parameter 'surplus' is unknown and was ignored; this route takes ", warning);
                if (warned.Content.Headers.ContentType?.MediaType == "application/json")
                {
                    Assert.False((await BodyOf(plain)).TryGetProperty("warnings", out _), url);
                    Assert.Equal([warning], WarningsOf(await BodyOf(warned)));
                }
            }
        }
    }

    [Fact]
    public async Task Warnings_suggest_a_name_are_bounded_and_leave_the_answer_whole()
    {
        await using var service = await new RunningService().StartAsync();
        var many = string.Join('&', Enumerable.Range(0, 25).Select(index => $"{index}{new string('x', 200)}"));

        var misspelt = await service.GetAsync("/api/v1/incidents?targt=192.0.2.1&STATE=active");
        var unsafeName = await service.GetAsync("/api/v1/status?%0D%0A%C3%BC=1");
        var flooded = WarningsOf(await service.GetAsync($"/api/v1/status?{many}"));
        using var stream = new StreamReader(await service.Http.GetStreamAsync("/api/v1/events?group=x"));
        using var noRoute = await service.Http.GetAsync("/nowhere?group=x");

        Assert.EndsWith("did you mean 'target'?", Assert.Single(WarningsOf(misspelt)));
        Assert.Equal(0, misspelt.GetProperty("incidents").GetArrayLength());
        Assert.Contains("'%0D%0A%C3%BC'", Assert.Single(WarningsOf(unsafeName)));
        Assert.Equal((11, "Further unknown parameters were ignored: 15."), (flooded.Length, flooded[^1]));
        Assert.Equal("retry: 2000", await stream.ReadLineAsync());
        Assert.Equal("ok\n", await service.Http.GetStringAsync("/healthz?group=x"));
        Assert.Equal((HttpStatusCode.NotFound, false), (noRoute.StatusCode, noRoute.Headers.Contains(Header)));
    }

    private static string EmptyParametersOf(JsonElement operation)
    {
        var parameters = operation.TryGetProperty("parameters", out var list) ? list.EnumerateArray().ToList() : [];
        var inQuery = parameters.Where(parameter => parameter.Text("in") == "query");
        return string.Join('&', inQuery.Select(parameter => $"{parameter.Text("name")}="));
    }

    private static async Task<HttpResponseMessage> SendAsync(RunningService service, HttpMethod method, string url)
    {
        using var request = new HttpRequestMessage(method, url);
        return await service.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    private static Task<JsonElement> BodyOf(HttpResponseMessage response) =>
        response.Content.ReadFromJsonAsync<JsonElement>();

    private static string[] WarningsOf(JsonElement answer) => answer.GetProperty("warnings").Deserialize<string[]>()!;
}
