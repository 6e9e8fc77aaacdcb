using System.Buffers;

namespace Anomaly.Ingest;

/// <summary>The blocks of records in an nfdump file, decompressed.</summary>
internal sealed class NfdumpBlockReader : IDisposable
{
    /// <summary>Stored or decompressed. nfdump writes up to 2 MiB and reads up to 5.</summary>
    public const int MaxLength = 8 * 1024 * 1024;

    private const int HeaderLength = 12;
    private const ushort NotCompressedFlag = 1;

    private readonly byte[] _stored = ArrayPool<byte>.Shared.Rent(MaxLength);
    private readonly byte[] _decompressed = ArrayPool<byte>.Shared.Rent(MaxLength);
    private readonly Stream _stream;
    private readonly NfdumpHeader _file;
    private readonly InputProblemLog _problems;
    private long _number;

    public NfdumpBlockReader(Stream stream, NfdumpHeader file, InputProblemLog problems)
    {
        (_stream, _file, _problems) = (stream, file, problems);
        stream.ReadExactly(_stored, 0, file.Length);
    }

    private enum BlockType : ushort
    {
        Version16Records = 2,
        Version17Records = 3,
        NameArray = 4,
    }

    /// <summary>Why the file ended early.</summary>
    public string? Damage { get; private set; }

    /// <summary>The next block's records, valid until the next call; none if the block is skipped.</summary>
    public bool TryRead(out ReadOnlySpan<byte> records)
    {
        records = default;
        if (Damage is not null || !TryReadHeader(out var length, out var type, out var compression))
        {
            return false;
        }

        var stored = new ArraySegment<byte>(_stored, 0, Fill(length));
        if (stored.Count < length)
        {
            Damage = $"the file ends inside block {_number}";
        }

        if (type is BlockType.Version16Records or BlockType.Version17Records)
        {
            records = compression == NfdumpCompression.None ? stored : Decompress(stored, compression);
        }
        else if (type != BlockType.NameArray)
        {
            _problems.Skip(SkipReason.MalformedBlock, $"the block's type {type} is not that of nfdump 1.6 or 1.7");
        }

        return true;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_stored);
        ArrayPool<byte>.Shared.Return(_decompressed);
    }

    private bool TryReadHeader(out int length, out BlockType type, out NfdumpCompression compression)
    {
        ReadOnlySpan<byte> header = _stored.AsSpan(0, Fill(HeaderLength));
        if (header.Length < HeaderLength)
        {
            var isWhole = header.IsEmpty && _number >= _file.Blocks;
            Damage = isWhole ? null : $"the file ends before block {_number + 1}";
            (length, type, compression) = (0, default, default);
            return false;
        }

        _problems.Position = ++_number;
        length = int.CreateSaturating(header.UInt32At(4));
        type = (BlockType)header.UInt16At(8);
        var isPlain = _file.Layout == 2 && (header.UInt16At(10) & NotCompressedFlag) != 0;
        compression = isPlain ? NfdumpCompression.None : _file.Compression;
        if (length > MaxLength)
        {
            Damage = $"block {_number} claims {header.UInt32At(4)} bytes, and the limit is {MaxLength}";
        }

        return Damage is null;
    }

    private ReadOnlySpan<byte> Decompress(ArraySegment<byte> stored, NfdumpCompression compression)
    {
        if (NfdumpBlockDecompressor.TryDecompress(compression, stored, _decompressed, out var length)
            || Damage is not null)
        {
            return _decompressed.AsSpan(0, length);
        }

        var problem = $"the block's {compression} data is damaged, or expands to over {MaxLength} bytes";
        _problems.Skip(SkipReason.MalformedBlock, problem);
        return default;
    }

    private int Fill(int length) => _stream.ReadAtLeast(_stored.AsSpan(0, length), length, throwOnEndOfStream: false);
}
