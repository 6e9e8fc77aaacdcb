using Anomaly.Core;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Simulating;
using Anomaly.Host.Terminal;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Host.Commands;

/// <summary>
/// Adds simulated anomalies to real flows. It reads the input twice: once to size the anomalies, and once to write the
/// merged flows.
/// </summary>
internal sealed class AnomalyInjectionRun(Invocation invocation)
{
    private static readonly TimeSpan MaxInputDuration = TimeSpan.FromDays(366);

    private readonly CommandInput _input = new(invocation, InputSettings.OptionsOf(invocation.Settings));
    private readonly SettingValues _settings = invocation.Settings;

    /// <exception cref="ArgumentException">An anomaly does not fit the input.</exception>
    public InjectedLink Plan()
    {
        var survey = Survey();
        AnomalySpec[] anomalies =
            [.. ScenarioAnomalies(survey), .. SimulatedLinkFactory.RequestedAnomalies(_settings, survey.Start)];
        if (anomalies.Length == 0)
        {
            throw new ArgumentException(
                $"the scenario has no anomaly for an input of {survey.Duration}; name one with --anomaly");
        }

        var networks = _settings.Get(NetworkSettings.Networks);
        var link = new InjectedLink(survey, anomalies, networks, _settings.Get(SimulationSettings.Seed));
        if (networks.Count == 0)
        {
            invocation.ProcessContext.Error.WriteLine(
                $"anomaly: taking {string.Join(" and ", link.Networks)} for your own network; --networks names it");
        }

        return link;
    }

    public void Write(InjectedLink link)
    {
        var printer = new FlowPrinter(OutputFormat.Csv, invocation.ProcessContext.Output);
        using var added = link.AddedFlows().GetEnumerator();
        var merge = new MergingSink(link, added, printer, invocation.Cancellation);
        _input.WithProgress(
            () => TimeOrder.Sort(_input.Inputs, merge, _input.Options, sliceLongFlows: false, invocation.Cancellation),
            printsMeanwhile: true);
        merge.AddUntil(long.MaxValue);
        printer.Flush();
    }

    private LinkSurvey Survey()
    {
        if (!_input.Inputs.CanBeReadTwice)
        {
            throw new CommandException(ExitStatus.WrongUsage, "the input is read twice, so it cannot be a pipe");
        }

        var survey = new LinkSurvey();
        var report = _input.WithProgress(() => _input.Inputs.Read(survey, _input.Options, invocation.Cancellation));
        _input.ReportSkipped(report);
        return report is { Records: > 0, Series: null }
            ? survey
            : throw new CommandException(ExitStatus.Failed, "the input has no flows to add anomalies to");
    }

    private IReadOnlyList<AnomalySpec> ScenarioAnomalies(LinkSurvey survey)
    {
        var scenario = SimulatedLinkFactory.ScenarioOf(_settings);
        if (scenario != Scenarios.QuietName && survey.Duration > MaxInputDuration)
        {
            throw new ArgumentException(
                $"the input begins at {survey.Start:u} and spans over a year; name anomalies with --anomaly");
        }

        var seed = _settings.Get(SimulationSettings.Seed);
        return Scenarios.Named(scenario, seed, survey.Sampling, survey.Duration).Anomalies;
    }

    private sealed class MergingSink(
        InjectedLink link, IEnumerator<Flow> added, FlowPrinter printer, CancellationToken cancellation)
        : IOrderedFlowSink
    {
        private bool _hasMore = added.MoveNext();

        public void Accept(FlowBatch batch)
        {
            foreach (ref readonly var flow in batch.Flows)
            {
                AddUntil(flow.Start);
                if (!link.Removes(flow))
                {
                    printer.Print(flow);
                }
            }

            batch.Release();
        }

        public void Advance(long watermark) => AddUntil(watermark);

        public void AddUntil(long time)
        {
            while (_hasMore && added.Current.Start < time)
            {
                cancellation.ThrowIfCancellationRequested();
                printer.Print(added.Current);
                _hasMore = added.MoveNext();
            }
        }
    }
}
