using System.Text;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Host.Collecting;
using Anomaly.Ingest.Live;
using Anomaly.Storage.Blobs;
using Microsoft.Extensions.Logging.Abstractions;

namespace Anomaly.Host.Tests.Collecting;

public sealed class TemplatePersistenceTests
{
    private static readonly string Stored = $$"""
        {"version":1,"domains":[{"exporter":"192.0.2.1","protocol":"Ipfix","id":0,
        "last_heard":{{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}},"templates":[],
        "rates":[{"scope":null,"id":0,"rate":512}]}]}
        """.ReplaceLineEndings("");

    private readonly LiveCollector _collector = new(new(), new NoSink(), TimeProvider.System);

    [Fact]
    public async Task A_store_that_is_away_at_the_start_is_read_before_it_is_written()
    {
        var blob = new SingleBlobStore { Content = Stored, IsAway = true };
        using var persistence = ServiceOf(blob);

        await persistence.StartAsync(default);
        blob.IsAway = false;
        await persistence.StopAsync(default);

        var restored = Stored.Replace("512}]", """512,"port":0}],"changed":0""", StringComparison.Ordinal);
        Assert.Equal((restored, restored), (Encoding.UTF8.GetString(_collector.SaveAnnouncements()), blob.Content));
    }

    [Fact]
    public async Task Another_version_is_set_aside()
    {
        var blob = new SingleBlobStore { Content = """{"version":2}""" };
        using var persistence = ServiceOf(blob);

        await persistence.StartAsync(default);
        await persistence.StopAsync(default);

        Assert.Equal((null, """{"version":2}"""), (blob.Content, blob.Aside));
    }

    private TemplatePersistenceService ServiceOf(SingleBlobStore blob) =>
        new(
            _collector, blob, new StandaloneNode(), TimeProvider.System,
            NullLogger<TemplatePersistenceService>.Instance);

    private sealed class SingleBlobStore : IBlobStore
    {
        public string? Content { get; set; }

        public string? Aside { get; private set; }

        public bool IsAway { get; set; }

        public Task<byte[]?> LoadAsync(string name, CancellationToken cancellation) => IsAway
            ? throw new StoreUnavailableException("away")
            : Task.FromResult(Content is null ? null : Encoding.UTF8.GetBytes(Content));

        public Task SaveAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
            Task.FromResult(Content = Encoding.UTF8.GetString(content.Span));

        public Task SetAsideAsync(string name, CancellationToken cancellation)
        {
            (Aside, Content) = (Content, null);
            return Task.CompletedTask;
        }
    }

    private sealed class NoSink : ILiveSink
    {
        public bool TryAccept(string partition, FlowBatch batch) => throw new NotSupportedException();

        public void NoteLoss(double share) => throw new NotSupportedException();
    }
}
