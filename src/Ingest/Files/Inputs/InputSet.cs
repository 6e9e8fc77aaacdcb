using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The files of one run, in the order in which they are read.</summary>
public sealed class InputSet
{
    private readonly IReadOnlyList<InputArgument> _inputs;
    private readonly ByteCounter _progress = new();
    private bool _wasRead;

    private InputSet(IReadOnlyList<InputArgument> inputs)
    {
        var files = inputs.SelectMany(input => input.Files).ToList();
        _inputs = inputs;
        Count = files.Count;
        CanBeReadTwice = files.All(file => file.Length is not null);
        TotalBytes = CanBeReadTwice ? files.Sum(file => file.Length) : null;
    }

    /// <summary>The number of files.</summary>
    public int Count { get; }

    /// <summary>False when standard input or a pipe is among the inputs.</summary>
    public bool CanBeReadTwice { get; }

    /// <summary>The size on disk; null when standard input or a pipe is among the inputs.</summary>
    public long? TotalBytes { get; }

    /// <summary>How much of <see cref="TotalBytes"/> the current pass has read. Thread-safe.</summary>
    public long BytesRead => _progress.Total;

    /// <summary>Expands paths of files and folders into a list of files; "-" means standard input.</summary>
    /// <exception cref="InputException">A path is missing, or a folder is empty or cannot be listed.</exception>
    public static InputSet Resolve(IEnumerable<string> paths, Func<Stream> standardInput) =>
        new([.. paths.Select(path => InputArgument.Resolve(path, standardInput))]);

    /// <summary>Reads every file in turn, in file order, on the calling thread.</summary>
    /// <exception cref="InputException">A file cannot be read, or a path holds nothing of a known format.</exception>
    public ReadReport Read(IFlowSink sink, ReadOptions options, CancellationToken cancellation)
    {
        if (_wasRead && !CanBeReadTwice)
        {
            throw new InputException("standard input and pipes can be read only once");
        }

        _wasRead = true;
        _progress.Reset();
        var pass = new ReadPass(sink, options, _progress, cancellation);
        foreach (var input in _inputs)
        {
            pass.Read(input);
        }

        return pass.Finish();
    }
}
