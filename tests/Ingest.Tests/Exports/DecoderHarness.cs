namespace Anomaly.Ingest.Tests;

/// <summary>Drives the decoder as a receiver does, with datagrams and no file.</summary>
internal sealed class DecoderHarness
{
    private readonly CollectingSink _sink = new();
    private readonly FlowWriter _output;
    private readonly ExportDecoder _decoder;

    public DecoderHarness()
    {
        _output = new FlowWriter(_sink, new InputProblemLog());
        _decoder = new ExportDecoder(_output, new ReadOptions());
    }

    public static ReadOutcome Of(params IEnumerable<byte[]> datagrams) =>
        new DecoderHarness().Receive(datagrams).Finish();

    public DecoderHarness Receive(
        IEnumerable<byte[]> datagrams, long arrival = ExportDatagrams.Now, ushort port = 40000)
    {
        foreach (var datagram in datagrams)
        {
            _decoder.Decode(datagram, new ExportSender(Core.Address.Parse("192.0.2.1"), port), arrival);
        }

        return this;
    }

    public ReadOutcome Finish()
    {
        var exporters = _output.Exporters.Close();
        _output.Flush();
        var report = new ReadReport
        {
            Exporters = exporters,
            Skipped = _output.Problems.SkippedByReason(),
            Warnings = _output.Problems.Warnings(),
        };
        return new ReadOutcome(_sink.Flows, report);
    }
}
