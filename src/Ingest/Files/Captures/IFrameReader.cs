namespace Anomaly.Ingest;

/// <summary>The frames of a capture, in file order.</summary>
internal interface IFrameReader
{
    /// <summary>Why the frames ended early, if they did.</summary>
    string? Damage { get; }

    /// <summary>The bytes are valid until the next call. Do not call it again after it returns false.</summary>
    bool TryRead(out FrameInfo frame, out ReadOnlySpan<byte> bytes);
}
