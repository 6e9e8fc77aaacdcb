using Anomaly.Storage.Blobs;

namespace Anomaly.Storage.Tests;

[Collection(nameof(SharedDatabase))]
public sealed class BlobTests(SharedDatabase.Servers servers)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task A_large_blob_is_seen_whole_while_it_is_replaced_and_after_a_restart(Engine engine)
    {
        const string Name = "../models/2001:db8::1";
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        var blobs = store.Get<IBlobStore>();
        var large = new byte[30 << 20];
        new Random(1).NextBytes(large);
        Assert.Null(await blobs.LoadAsync(Name, default));
        await blobs.SaveAsync(Name, (byte[])[1, 2, 3], default);

        var saving = blobs.SaveAsync(Name, large, default);
        while (!saving.IsCompleted)
        {
            Assert.Contains((await blobs.LoadAsync(Name, default))?.Length ?? 0, new[] { 3, large.Length });
            await Task.Delay(5);
        }

        await saving;
        await store.StartAsync();
        var loaded = await store.Get<IBlobStore>().LoadAsync(Name, default);
        Assert.True(large.AsSpan().SequenceEqual(loaded));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_damaged_blob_is_set_aside_with_a_message(Engine engine)
    {
        await using var store = await servers.StartAsync<StoreFixture>(engine);
        var (blobs, backend) = (store.Get<IBlobStore>(), store.Get<IBlobBackend>());
        await blobs.SaveAsync("models", (byte[])[1, 2, 3], default);
        var intact = (await backend.ReadAsync("models", default))!;

        foreach (var damaged in new byte[][] { [.. intact[..^1], 4], intact[..10] })
        {
            await backend.ReplaceAsync("models", damaged, default);

            Assert.Null(await blobs.LoadAsync("models", default));
            Assert.Null(await backend.ReadAsync("models", default));
            Assert.Equal(damaged, await backend.ReadAsync("models.damaged", default));
        }

        Assert.Equal(2, store.Log.CountOf("moved to 'models.damaged'"));
    }
}
