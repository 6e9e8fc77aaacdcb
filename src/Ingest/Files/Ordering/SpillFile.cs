using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A temporary file of flows, laid out as in memory, that does not outlive the process.</summary>
internal sealed class SpillFile : IDisposable
{
    private readonly string _folder;
    private readonly FileStream _file;

    public SpillFile(string folder)
    {
        _folder = folder;
        var path = Path.Combine(folder, $"anomaly-sort-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            _file = new FileStream(path, options);

            // Only Windows deletes on close when the process is killed; elsewhere an open file needs no name.
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw Explain(failure);
        }
    }

    /// <summary>The number of flows in the file.</summary>
    public long Count { get; private set; }

    public void Append(ReadOnlySpan<Flow> flows)
    {
        try
        {
            _file.Position = Count * Unsafe.SizeOf<Flow>();
            _file.Write(MemoryMarshal.AsBytes(flows));
            Count += flows.Length;
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure) || failure is ArgumentOutOfRangeException)
        {
            // ArgumentOutOfRangeException is how the framework reports a file that has grown past the system's limit.
            throw Explain(failure);
        }
    }

    public void Read(long first, Span<Flow> flows)
    {
        try
        {
            _file.Position = first * Unsafe.SizeOf<Flow>();
            _file.ReadExactly(MemoryMarshal.AsBytes(flows));
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw Explain(failure);
        }
    }

    public void Dispose() => _file.Dispose();

    private InputException Explain(Exception failure)
    {
        var variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
        var problem = $"cannot sort the input in the temporary folder {_folder} (set {variable} to use another)";
        return InputException.ForFile(problem, failure);
    }
}
