namespace Anomaly.Ingest;

/// <summary>The registry of input formats.</summary>
internal static class InputFormats
{
    /// <summary>
    /// Every format. The first that recognises a file reads it, so those with magic numbers come first.
    /// </summary>
    public static IReadOnlyList<IInputFormat> Create(FlowWriter output, ReadOptions options) =>
    [
        // Captures
        new PcapFormat(output, options),

        // Files of export messages
        new IpfixFileFormat(output, options),

        // Other collectors' binary files
        new NfdumpFormat(output, options),

        // JSON
        new SuricataFormat(output, options),
        new ZeekJsonFormat(output, options),
        new GoflowFormat(output, options),
        new FlowJsonFormat(output, options),
        new NfdumpJsonFormat(output, options),
        new PmacctFormat(output, options),
        new FilebeatFormat(output, options),
        new UnknownJsonFormat(),

        // Text tables
        new ZeekConnFormat(output, options),
        new NfdumpTextFormat(output, options),
        new NfdumpCsvFormat(output, options),
        new Ugr16Format(output, options),
        new ArgusFormat(output, options),
        new VpcFlowFormat(output, options),
        new CicFlowMeterFormat(output, options),
        new NfstreamFormat(output, options),
        new FlowCsvFormat(output, options),
        new SeriesFormat(output.Problems, options),
    ];
}
