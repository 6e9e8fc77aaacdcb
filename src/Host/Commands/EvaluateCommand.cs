using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Results;
using Anomaly.Evaluation.Scoring;
using Anomaly.Host.Detecting;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;

using static Anomaly.Host.Commands.EvaluationSettings;
using static Anomaly.Host.Simulating.SimulationSettings;

namespace Anomaly.Host.Commands;

internal sealed class EvaluateCommand : ICommand
{
    public string Description => "Score the methods against a truth file or a scenario, or rerun a paper's experiment.";

    public string Example => "anomaly evaluate link.csv --truth link.truth.csv";

    public bool TakesInputs => true;

    public bool NeedsInputs => false;

    public IReadOnlyList<ISetting> Settings { get; } =
    [
        CommonSettings.Format, Truth, Scenario, Paper, Together, Roc,
        Seeds, Seed, Duration, RecordsPerMinute, View, InputSettings.SamplingRates,
        .. SharedDetectionSettings.All, .. LiveDetectionSettings.ForFiles,
        .. InputSettings.All.Except([InputSettings.Sampling]),
    ];

    public void Run(Invocation invocation)
    {
        var settings = invocation.Settings;
        var scenario = settings.Get(Scenario);
        var comparesLinks = settings.Get(InputSettings.SamplingRates)?.Count > 1 || settings.Get(Seeds) is not null;
        Require(scenario is not null || !comparesLinks, "--seeds and several sampling rates need a --scenario");
        Require(scenario is not null || settings.Get(View) is null, "--view needs a --scenario");
        switch (settings.Get(Truth), scenario, settings.Get(Paper))
        {
            case ({ } truthPath, null, null):
                Print([ScoreInput(truthPath, invocation)], invocation);
                break;
            case (null, not null, null):
                Print(ScoreScenario(scenario, invocation), invocation);
                break;
            case (null, null or Scenarios.BackboneName, { } experiment):
                Reproduce(experiment, invocation);
                break;
            default:
                throw new CommandException(
                    ExitStatus.WrongUsage, "give exactly one of --truth FILE, --scenario NAME and --paper NAME");
        }
    }

    private static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new CommandException(ExitStatus.WrongUsage, problem);
        }
    }

    private static IReadOnlyList<ScoredInput> ScoreScenario(string scenario, Invocation invocation)
    {
        Require(invocation.Inputs.Count == 0, "a scenario makes its own traffic, and takes no input");
        var (settings, processContext) = (invocation.Settings, invocation.ProcessContext);
        var scoredInputs = new ScenarioEvaluation(
            scenario,
            settings.Get(Seeds) ?? [settings.Get(Seed)],
            settings.Get(InputSettings.SamplingRates) ?? [new LinkOptions().Sampling],
            link => link with
            {
                RecordsPerMinute = settings.Get(RecordsPerMinute) ?? link.RecordsPerMinute,
                View = settings.Get(View) ?? link.View,
            },
            settings.Get(Duration));
        var progress = processContext.ErrorIsTerminal ? processContext.Error : TextWriter.Null;
        return scoredInputs.Run(RunnerOf(invocation), progress, invocation.Cancellation);
    }

    private static ScoredInput ScoreInput(string truthPath, Invocation invocation)
    {
        Require(invocation.Inputs.Count > 0, "name the input to score against the truth file");
        var run = new CommandInput(invocation, InputSettings.ForDetection(invocation.Settings));
        var truth = TruthReader.Read(truthPath, run.Options);
        var (evaluation, report) = run.WithProgress(() => RunnerOf(invocation).Of(run.Inputs, run.Options));
        run.ReportSkipped(report);

        var scored = ScoredInput.Of(evaluation, truth);
        if (scored.Unseen is [var first, ..])
        {
            invocation.ProcessContext.Error.WriteLine(
                $"anomaly: warning: the input has no data during {scored.Unseen.Count} of the {truth.Count} events, "
                + $"such as that at {DetectionErrorRows.TimeOf(first.Start)}; check the truth file and --timezone");
        }

        return scored;
    }

    private static EvaluationRunner RunnerOf(Invocation invocation) => new(
        LiveDetectionSettings.DetectionOf(invocation.Settings),
        compares: !invocation.Settings.Get(Together),
        invocation.Cancellation,
        LiveDetectionSettings.LiveLatenessOf(invocation.Settings));

    private static void Print(IReadOnlyList<ScoredInput> scoredInputs, Invocation invocation)
    {
        var settings = invocation.Settings;
        var format = settings.Get(CommonSettings.Format);
        ScoreOutput.Write(scoredInputs, settings.Get(Roc), format, invocation.ProcessContext.Output);
    }

    private static void Reproduce(IExperiment experiment, Invocation invocation)
    {
        var isBackbone = invocation.Settings.Get(Scenario) is not null;
        Require(!isBackbone || invocation.Inputs.Count == 0, "a scenario makes its own traffic, and takes no input");
        var reading = InputSettings.ForDetection(invocation.Settings);
        var run = invocation.Inputs.Count > 0 ? new CommandInput(invocation, reading) : null;
        var seed = invocation.Settings.Get(Seed);
        var context = new ExperimentContext(run?.Inputs, reading, seed, invocation.Cancellation)
        {
            IsBackbone = isBackbone,
            RecordsPerMinute = invocation.Settings.Get(RecordsPerMinute),
            View = invocation.Settings.Get(View) ?? LinkView.Both,
        };
        var reproduction = run?.WithProgress(() => experiment.Run(context)) ?? experiment.Run(context);
        var format = invocation.Settings.Get(CommonSettings.Format);
        PaperComparisonOutput.Write(experiment, reproduction, format, invocation.ProcessContext.Output);
    }
}
