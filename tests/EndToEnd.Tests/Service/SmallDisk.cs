using System.ComponentModel;
using System.Diagnostics;

namespace Anomaly.EndToEnd.Tests.Service;

/// <summary>A real file system of a few MB as a service's --data, mounted for that process alone.</summary>
internal sealed class SmallDisk
{
    private const string Mount = "mount -t tmpfs -o size=32m none \"$0\" && exec \"$@\"";

    private readonly RunningService _service;

    /// <param name="service">Not yet started.</param>
    public SmallDisk(RunningService service)
    {
        _service = service;
        Directory.CreateDirectory(service.DataFolder);
        service.Launcher.AddRange(["unshare", .. ArgumentsFor(service.DataFolder)]);
    }

    public static string? SkipReason { get; } = CanMount() ? null : "This system allows no private mounts.";

    private string Filler => $"/proc/{_service.ProcessId}/root{_service.DataFolder}/filler";

    public void Fill() => Assert.Throws<IOException>(() =>
    {
        using var filler = new FileStream(Filler, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        filler.Write(new byte[33 << 20]);
    });

    public void Free() => File.Delete(Filler);

    private static string[] ArgumentsFor(string folder) => ["--map-root-user", "--mount", "sh", "-c", Mount, folder];

    private static bool CanMount()
    {
        using var scratch = new ScratchFolder();
        try
        {
            var start = new ProcessStartInfo("unshare", [.. ArgumentsFor(scratch.Root), "true"]);
            start.RedirectStandardError = true;
            using var scored = Process.Start(start)!;
            scored.WaitForExit();
            return scored.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

internal sealed class SmallDiskFactAttribute : FactAttribute
{
    public SmallDiskFactAttribute() => Skip = SmallDisk.SkipReason;
}
