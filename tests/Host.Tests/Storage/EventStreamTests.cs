using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Storage;

public sealed class EventStreamTests
{
    [Fact]
    public async Task A_stream_has_the_active_incidents_then_changes_and_verdicts_and_ends_with_the_service()
    {
        await using var store = new StoreApiFixture();
        await store.StartAsync();
        await store.StoreAsync(TestFindings.Flood("a"), TestFindings.Flood("over").Ended());
        await store.UntilAsync(() => store.Received.Count == 2);
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var events = SseParser.Create(await store.Http.GetStreamAsync("/events"))
            .EnumerateAsync(timeout.Token)
            .Where(item => item.EventType != "heartbeat")
            .GetAsyncEnumerator();

        Assert.StartsWith("""incident {"id":"a","state":"active",""", await NextAsync());
        await store.StoreAsync(TestFindings.Flood("a").Ended());
        Assert.StartsWith("""incident {"id":"a","state":"ended",""", await NextAsync());
        await store.Http.PutAsJsonAsync("/incidents/a/verdict", new { verdict = "true" });
        Assert.StartsWith("""verdict {"incident":"a","verdict":"true",""", await NextAsync());
        await store.StopAsync();
        Assert.Null(await NextAsync());

        async Task<string?> NextAsync() =>
            await events.MoveNextAsync() ? $"{events.Current.EventType} {events.Current.Data}" : null;
    }

    [Fact]
    public async Task A_reader_that_never_reads_is_cut_off()
    {
        await using var store = new StoreApiFixture();
        await store.StartAsync();
        await using var stalled = await store.Http.GetStreamAsync("/events");
        var incident = TestFindings.Large("a", 10_000);

        // Far more than the queue and the sockets' buffers hold.
        for (var count = 0; count < 3 * IncidentEventBroadcaster.MaxBehind; count++)
        {
            store.Get<IncidentEventBroadcaster>().OnIncident(incident);
        }

        var reading = stalled.CopyToAsync(Stream.Null).WaitAsync(TimeSpan.FromMinutes(1));
        await Assert.ThrowsAnyAsync<IOException>(() => reading);
    }

    [Fact]
    public async Task The_number_of_readers_is_bounded()
    {
        await using var store = new StoreApiFixture();
        await store.StartAsync();
        var events = store.Get<IncidentEventBroadcaster>();
        var readers =
            Enumerable.Range(0, IncidentEventBroadcaster.MaxReaders).Select(_ => events.Join(() => { })).ToList();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync());
        events.Leave(readers[0]!);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync());

        async Task<HttpStatusCode> StatusAsync() =>
            (await store.Http.GetAsync("/events", HttpCompletionOption.ResponseHeadersRead)).StatusCode;
    }
}
