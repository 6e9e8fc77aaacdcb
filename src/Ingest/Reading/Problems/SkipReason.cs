namespace Anomaly.Ingest;

/// <summary>Why a part of the input was skipped. Users see the names in kebab case.</summary>
internal enum SkipReason
{
    // Lines
    LineTooLong,
    WrongColumnCount,
    BadTime,
    BadAddress,
    BadValue,
    NotAConnLog,
    TruncatedLine,

    // JSON lines
    BadJson,
    NotAFlow,

    // Packets and datagrams
    NotAnExport,
    TruncatedPacket,
    FragmentedDatagram,
    MalformedDatagram,
    DuplicateDatagram,
    TooManyExporters,
    UnlistedSender,

    // Ordinary packets
    NotIp,
    BadIpHeader,
    UnsupportedLinkType,

    // Sets of a datagram
    MalformedTemplate,
    MalformedSet,
    UnknownTemplate,
    TooManyTemplates,
    MalformedSample,

    // nfdump files
    MalformedBlock,
    MalformedRecord,
    TooManySamplers,

    // Records
    NoAddresses,
    RepeatedEvent,
    NotAtBorder,
    Duplicate,
    ImplausibleTime,
    ImplausibleDuration,
    ImplausibleCount,
}
