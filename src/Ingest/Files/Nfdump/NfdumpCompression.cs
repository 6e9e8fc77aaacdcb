namespace Anomaly.Ingest;

/// <summary>How the blocks of an nfdump file are stored, numbered as in layout 2.</summary>
internal enum NfdumpCompression : byte
{
    None,
    Lzo,
    Bzip2,
    Lz4,
    Zstd,
}
