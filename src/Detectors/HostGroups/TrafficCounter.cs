using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>The traffic of one class at one key in one bin.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct TrafficCounter
{
    public Address Key;
    public TrafficClass Class;
    public Tally Tally;

    /// <summary>The last of the rows that were added; each links to the one before.</summary>
    public int LastRow;

    /// <summary>For a prefix, how many of its hosts or subregions have such traffic.</summary>
    public int Parts;

    /// <summary>For traffic that a host sent: the number of records that are clear probes, and weak probes.</summary>
    public int Probes;
    public int WeakProbes;

    /// <summary>The clear probes that went to a web server, as a browser's SYNs do.</summary>
    public int WebProbes;

    /// <summary>Hashed bitmaps of the remote addresses, and of the remote pairs of address and port.</summary>
    private ulong _peers;
    private ulong _sockets;

    /// <summary>Records that are UDP or have no flags, those with an ACK alone, and those that push data.</summary>
    private int _flagless;
    private int _acks;
    private int _pushes;

    /// <summary>A lower bound on the sources, or on the probed hosts; it saturates at 64.</summary>
    public readonly int Peers => BitOperations.PopCount(_peers);

    /// <summary>The same for pairs of address and port.</summary>
    public readonly int Sockets => BitOperations.PopCount(_sockets);

    /// <summary>For traffic that a target received.</summary>
    public readonly FlowDiversity Diversity
    {
        get
        {
            var others = Tally.SeenFlows - _flagless - _acks - _pushes;
            var mostAlike = Math.Max(Math.Max(_flagless, others), Math.Max(_acks, _pushes));
            return new FlowDiversity(Sockets, mostAlike / Tally.SeenFlows, HasFlagless: _flagless > 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddReceived(in Flow flow, int copies)
    {
        AddPeer(flow.Source, flow.SourcePort);
        _flagless += flow.TcpFlags == TcpControl.None ? copies : 0;
        _acks += flow.TcpFlags == TcpControl.Ack ? copies : 0;
        _pushes += flow.TcpFlags == (TcpControl.Psh | TcpControl.Ack) ? copies : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSent(in Flow flow, int copies)
    {
        var sign = ProbeClassifier.SignOf(flow, Class);
        WeakProbes += sign == ProbeSign.Weak ? copies : 0;
        if (sign == ProbeSign.Clear)
        {
            Probes += copies;
            WebProbes += KnownPorts.IsWeb(flow.DestinationPort) ? copies : 0;
            AddPeer(flow.Destination, (ushort)(flow.DestinationPort + flow.Protocol));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(in TrafficCounter part)
    {
        Tally += part.Tally;
        Parts++;
        (_peers, _sockets) = (_peers | part._peers, _sockets | part._sockets);
        (_flagless, _acks, _pushes) = (_flagless + part._flagless, _acks + part._acks, _pushes + part._pushes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPeer(Address address, ushort port)
    {
        var hash = (address.High + address.Low) * 0x9E37_79B9_7F4A_7C15;
        _peers |= 1UL << (int)(hash >> 58);
        _sockets |= 1UL << (int)((hash + (port * 0xD6E8_FEB8_6659_FD93)) >> 58);
    }
}
