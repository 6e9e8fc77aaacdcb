namespace Anomaly.Ingest;

/// <summary>The metadata of one captured frame.</summary>
/// <param name="Number">From 1, as Wireshark counts.</param>
/// <param name="Time">Milliseconds since 1970.</param>
/// <param name="WireLength">The length before the frame was cut to the capture's snapshot length.</param>
internal readonly record struct FrameInfo(long Number, long Time, LinkType LinkType, int WireLength);
