namespace Anomaly.Ingest;

/// <summary>One entry of a template.</summary>
internal readonly record struct FieldSpecifier(InformationElement Element, ushort Length)
{
    /// <summary>Each record gives the field's length. This is IPFIX, but some NetFlow v9 exporters do it too.</summary>
    public bool IsVariable => Length == ushort.MaxValue;

    public bool IsFrameSection =>
        Element is InformationElement.DataLinkFrameSection or InformationElement.Layer2PacketSectionData;

    public bool IsIpSection => Element is InformationElement.IpHeaderPacketSection;
}
