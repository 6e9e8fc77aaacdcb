namespace Anomaly.Ingest.Live;

/// <summary>Reads the datagrams queued at a port, without blocking or allocating.</summary>
internal interface IDatagramReader
{
    /// <summary>The maximum number of datagrams per read. A shorter read has emptied the port.</summary>
    const int Capacity = 64;

    /// <summary>More than UDP can carry, so nothing is cut off.</summary>
    const int MaxLength = 1 << 16;

    /// <summary>Returns the number of datagrams passed to the processor.</summary>
    int Read(UdpPort port, DatagramProcessor processor);
}
