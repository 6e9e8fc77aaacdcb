namespace Anomaly.Ingest;

/// <summary>nfdump's short names for the IANA protocol numbers.</summary>
internal static class NfdumpProtocolNames
{
    /// <summary>In the order of their numbers, twenty a line.</summary>
    private static readonly string[] Names = """
        0 ICMP IGMP GGP IPIP ST TCP CBT EGP IGP BBN NVPII PUP ARGUS ENCOM XNET CHAOS UDP MUX DCN
        HMP PRM XNS Trnk1 Trnk2 Leaf1 Leaf2 RDP IRTP ISO-4 NETBK MFESP MEINP DCCP 3PC IDPR XTP DDP IDPR TP++
        IL IPv6 SDRP Rte6 Frag6 IDRP RSVP GRE MHRP BNA ESP AH INLSP SWIPE NARP MOBIL TLSP SKIP ICMP6 NOHE6
        OPTS6 HOST CFTP NET SATNT KLAN RVD IPPC FS SATM VISA IPCV CPNX CPHB WSN PVP BSATM SUNND WBMON WBEXP
        ISOIP VMTP SVMTP VINES TTP NSIGP DGP TCF EIGRP OSPF S-RPC LARP MTP AX.25 OS MICP SCCSP ETHIP ENCAP 99
        GMTP IFMP PNNI PIM ARIS SCPS QNX A/N IPcmp SNP CpqPP IPXIP VRRP PGM 0hop L2TP DDX IATP STP SRP
        UTI SMP SM PTP ISIS4 FIRE CRTP CRUDP 128 IPLT SPS PIPE SCTP FC 134 MHEAD UDP-L MPLS
        """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public static bool TryParse(ReadOnlySpan<char> text, out byte protocol)
    {
        for (protocol = 0; protocol < Names.Length; protocol++)
        {
            if (text.Equals(Names[protocol], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        protocol = 0;
        return false;
    }
}
