namespace Anomaly.Ingest;

/// <summary>An open input, decompressed, whose beginning can be looked at before it is read.</summary>
internal sealed class InputContent : IDisposable
{
    public const int HeadLength = 64 * 1024;

    private readonly PeekableStream _stream;
    private readonly DecompressedStream? _decompressed;
    private string? _formatDamage;
    private string[]? _firstLines;

    private InputContent(string name, PeekableStream stored)
    {
        Name = name;
        _decompressed = CompressionDetector.TryOpen(stored);
        _stream = _decompressed is null ? stored : new PeekableStream(_decompressed, HeadLength);
    }

    public string Name { get; }

    /// <summary>The whole content, from its first byte.</summary>
    public Stream Stream => _stream;

    /// <summary>The first 64 KiB, or all that there is.</summary>
    public ReadOnlySpan<byte> Head => _stream.Head;

    /// <summary><see cref="Head"/> as lines of text, without the empty ones.</summary>
    public IReadOnlyList<string> FirstLines => _firstLines ??= TextDecoding.LinesOf(Head);

    /// <summary>Why the content ended early, once reading has come that far.</summary>
    public string? Damage => _decompressed?.Damage ?? _formatDamage;

    /// <summary>Opens the content a second time, to look further ahead than the head. Null for a pipe.</summary>
    public Func<InputContent>? Reopen { get; private init; }

    public static InputContent Open(InputFile file, ByteCounter progress, CancellationToken cancellation)
    {
        var stored = new PeekableStream(new InputFileStream(file, progress, cancellation), HeadLength);
        try
        {
            return new InputContent(file.Name, stored)
            {
                Reopen = file.Length is null ? null : () => Open(file, new ByteCounter(), cancellation),
            };
        }
        catch
        {
            stored.Dispose();
            throw;
        }
    }

    /// <summary>Called by a format when damage in the file stops it from reading further.</summary>
    public void ReportDamage(string damage) => _formatDamage = damage;

    public void Dispose() => _stream.Dispose();
}
