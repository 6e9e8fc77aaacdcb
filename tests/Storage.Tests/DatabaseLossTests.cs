using Anomaly.Storage.Loss;

namespace Anomaly.Storage.Tests;

public sealed class DatabaseLossTests : IAsyncLifetime, IAsyncDisposable
{
    private readonly StoreFixture _store = new();

    private string DatabaseFile => Path.Combine(_store.DataFolder, "anomaly.db");

    private IEnumerable<string> Problems => _store.Get<LossReports>().Problems();

    public async Task InitializeAsync()
    {
        await _store.StartAsync();
        await _store.StoreAsync(TestFindings.Flood("a"));
        await _store.StopAsync();
    }

    public ValueTask DisposeAsync() => _store.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public async Task A_deleted_database_stays_a_problem_after_a_restart()
    {
        File.Delete(DatabaseFile);

        await _store.StartAsync();
        var problem = Assert.Single(Problems);
        await _store.StartAsync();

        Assert.Matches("was deleted or emptied.* held bans: 0, incidents: 1, silences: 0", problem);
        Assert.Equal([problem], Problems);
    }

    [Fact]
    public async Task Another_service_s_database_is_reported()
    {
        await using var other = new StoreFixture();
        await other.StartAsync();
        await other.StopAsync();
        File.Copy(Path.Combine(other.DataFolder, "anomaly.db"), DatabaseFile, overwrite: true);

        await _store.StartAsync();

        Assert.Contains("was replaced by another", Assert.Single(Problems));
    }

    [Fact]
    public async Task An_older_copy_is_reported()
    {
        var backup = await File.ReadAllBytesAsync(DatabaseFile);
        await _store.StartAsync();
        await _store.StoreAsync(TestFindings.Flood("b"));
        await _store.StopAsync();
        await File.WriteAllBytesAsync(DatabaseFile, backup);

        await _store.StartAsync();

        Assert.Matches("was replaced by an older copy.* incidents: 2", Assert.Single(Problems));
        Assert.Equal(["a"], await _store.IdsAsync());
    }

    [Fact]
    public async Task A_deletion_while_the_service_runs_is_reported()
    {
        await _store.StartAsync();

        File.Delete(DatabaseFile);

        await _store.UntilAsync(() => Problems.Any());
        Assert.Contains("while the service runs", Assert.Single(Problems));
    }

    [Fact]
    public async Task A_moved_folder_is_no_loss()
    {
        var moved = _store.DataFolder + "-moved";
        Directory.Move(_store.DataFolder, moved);
        _store.DataFolder = moved;

        await _store.StartAsync();

        Assert.Empty(Problems);
        Assert.Equal(["a"], await _store.IdsAsync());
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{"format":1,"content":{}}""")]
    [InlineData("""{"format":2}""")]
    public async Task An_unreadable_inventory_is_no_loss_and_is_written_again(string content)
    {
        await File.WriteAllTextAsync(Path.Combine(_store.DataFolder, "inventory.json"), content);

        await _store.StartAsync();
        await _store.StartAsync();

        Assert.Empty(Problems);
        Assert.Equal(1, _store.Log.CountOf("inventory.json is ignored"));
    }
}
