using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>One pass over the inputs: opens each file, detects its format and reads it.</summary>
internal sealed class ReadPass
{
    private readonly InputProblemLog _problems = new();
    private readonly FlowWriter _output;
    private readonly IReadOnlyList<IInputFormat> _formats;
    private readonly SeriesFormat _series;
    private readonly ByteCounter _progress;
    private readonly CancellationToken _cancellation;
    private string? _firstFlowFile;

    public ReadPass(IFlowSink sink, ReadOptions options, ByteCounter progress, CancellationToken cancellation)
    {
        _output = new FlowWriter(sink, _problems, options.AutonomousSystems);
        _output.CountOnce.OwnNetworks = options.Endpoints?.OwnNetworks;
        _output.ChecksRates = options.Sampling is null;
        _output.CountOnce.DropsCopies = options.DropsCopies;
        if (options.BorderInterfaces is { } borders)
        {
            _output.CountOnce.SetBorders(borders);
        }

        _formats = InputFormats.Create(_output, options);
        _series = _formats.OfType<SeriesFormat>().Single();
        _progress = progress;
        _cancellation = cancellation;
    }

    public void Read(InputArgument input)
    {
        var anyRead = false;
        string? firstRejection = null;

        // Series files in a folder are deferred until it is known whether the folder also holds flows.
        var deferredSeries = input.IsFolder ? new List<InputFile>() : null;
        foreach (var file in input.Files)
        {
            ReadFile(file, deferredSeries);
        }

        var holdsFlows = anyRead;
        foreach (var file in deferredSeries ?? [])
        {
            ReadFile(
                holdsFlows ? file with { RejectionReason = FileRejectionMessages.SeriesAmongFlows } : file,
                deferred: null);
        }

        if (!anyRead)
        {
            var context = input.IsFolder ? $"{input.Name}: no file in the folder holds flows; " : "";
            throw new InputException(context + firstRejection);
        }

        void ReadFile(InputFile file, List<InputFile>? deferred)
        {
            _cancellation.ThrowIfCancellationRequested();
            var expectedProgress = _progress.Total + file.Length;
            if (TryRead(file, deferred, out var rejection))
            {
                anyRead = true;
            }
            else if (rejection is not null)
            {
                firstRejection ??= $"{file.Name}: {rejection}";
                _problems.Warn(FileProblem.PassedOver, $"{file.Name}: skipped: {rejection}");
            }

            _progress.RaiseTo(expectedProgress ?? 0);
        }
    }

    public ReadReport Finish()
    {
        var exporters = _output.Exporters.Close();
        _output.Flush();
        var totals = _output.Totals;
        if (totals.Records == 0 && _problems.SkippedByReason().ContainsKey(WireName.Of(SkipReason.NotAtBorder)))
        {
            _problems.Warn(FileProblem.NoInterfaces, "no flow crosses an interface of --border-interfaces");
        }

        var series = _series.Rows?.ToSeries(_problems);
        return new ReadReport
        {
            Records = _series.Rows?.Count ?? totals.Records,
            Packets = totals.Packets,
            Bytes = totals.Bytes,
            Start = series?.Times[0] ?? totals.Start,
            End = series?.Times[^1] ?? totals.End,
            Series = series,
            Skipped = _problems.SkippedByReason(),
            Exporters = exporters,
            InterfaceNames = _output.InterfaceNames,
            Warnings = _problems.Warnings(),
        };
    }

    /// <summary>Returns false with no rejection message when the file is a series that was deferred.</summary>
    private bool TryRead(InputFile file, List<InputFile>? deferredSeries, out string? rejection)
    {
        rejection = file.RejectionReason;
        if (rejection is not null)
        {
            return false;
        }

        using var content = InputContent.Open(file, _progress, _cancellation);
        var format = _formats.FirstOrDefault(candidate => candidate.Recognises(content));
        if (format is null)
        {
            rejection = content.Damage
                ?? (content.Head.IsEmpty ? FileRejectionMessages.Empty : FileRejectionMessages.UnknownFormat(_formats));
            return false;
        }

        if (format == _series && deferredSeries is not null)
        {
            deferredSeries.Add(file);
            return false;
        }

        if (!format.TryRead(content, out rejection))
        {
            return false;
        }

        _firstFlowFile ??= format == _series ? null : file.Name;
        if (_firstFlowFile is not null && _series.Rows is { } rows)
        {
            throw new InputException(
                $"{rows.Source} is a series and {_firstFlowFile} holds flows; read them in separate runs");
        }

        if (content.Damage is { } damage)
        {
            _problems.Warn(FileProblem.Damaged, $"{file.Name}: {damage}; the data before that point was read");
        }

        return true;
    }
}
