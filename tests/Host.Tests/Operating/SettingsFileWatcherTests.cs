using Anomaly.Host.Reloading;
using Anomaly.Host.Startup;
using Anomaly.Host.Tests.Api;

namespace Anomaly.Host.Tests.Operating;

public sealed class SettingsFileWatcherTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly SettingsFileWatcher _files = new(ServiceFeatures.Reloadable);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_change_counts_once_and_only_after_the_writing_has_paused()
    {
        var path = _folder.Write("homes", "192.0.2.0/24\n");
        _files.Track(TestWebHost.SettingsOf($"groups=homes=198.51.100.0/24 {path}"));
        Assert.False(_files.Poll());

        File.WriteAllText(path, "");
        Assert.False(_files.Poll());
        File.WriteAllText(path, "192.0.2.0/25\n");

        Assert.Equal([false, true, false], new[] { _files.Poll(), _files.Poll(), _files.Poll() });
    }

    [Fact]
    public void A_link_that_points_elsewhere_is_a_change()
    {
        var link = File.CreateSymbolicLink(_folder.PathOf("link"), _folder.Write("old", "192.0.2.0/24"));
        _files.Track(TestWebHost.SettingsOf($"exporters={link.FullName}"));

        link.Delete();
        link.CreateAsSymbolicLink(_folder.Write("new", "192.0.2.0/25"));

        Assert.Equal([false, true], new[] { _files.Poll(), _files.Poll() });
    }
}
