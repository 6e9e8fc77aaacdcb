namespace Anomaly.Ingest;

/// <summary>Which part of its datagram a packet is. The default is a whole datagram.</summary>
/// <param name="Id">The same in all fragments of one datagram.</param>
/// <param name="Offset">Of the packet's payload in the datagram's, in bytes.</param>
internal readonly record struct IpFragment(uint Id, int Offset, bool HasMore)
{
    public bool IsFirst => HasMore && Offset == 0;

    public bool IsLater => Offset > 0;
}
