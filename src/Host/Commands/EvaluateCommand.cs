using Anomaly.Host.Evaluation;
using Anomaly.Host.Experiments;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;

using static Anomaly.Host.Evaluation.EvaluationSettings;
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
        Seeds, Seed, Duration, InputSettings.SamplingRates,
        .. DetectionSetup.All, .. InputSettings.All.Except([InputSettings.Sampling]),
    ];

    public void Run(Invocation invocation)
    {
        var settings = invocation.Settings;
        var scenario = settings.Get(Scenario);
        var comparesLinks = settings.Get(InputSettings.SamplingRates)?.Count > 1 || settings.Get(Seeds) is not null;
        Require(scenario is not null || !comparesLinks, "--seeds and several sampling rates need a --scenario");
        switch (settings.Get(Truth), scenario, settings.Get(Paper))
        {
            case ({ } truthPath, null, null):
                Print([ScoreInput(truthPath, invocation)], invocation);
                break;
            case (null, not null, null):
                Print(ScoreScenario(scenario, invocation), invocation);
                break;
            case (null, null, { } experiment):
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

    private static IReadOnlyList<Trial> ScoreScenario(string scenario, Invocation invocation)
    {
        Require(invocation.Inputs.Count == 0, "a scenario makes its own traffic, and takes no input");
        var (settings, surroundings) = (invocation.Settings, invocation.Surroundings);
        var trials = new ScenarioTrials(
            scenario,
            settings.Get(Seeds) ?? [settings.Get(Seed)],
            settings.Get(InputSettings.SamplingRates) ?? [new LinkOptions().Sampling],
            settings.Get(Duration));
        var progress = surroundings.ErrorIsTerminal ? surroundings.Error : TextWriter.Null;
        return trials.Run(HearingsOf(invocation), progress, invocation.Cancellation);
    }

    private static Trial ScoreInput(string truthPath, Invocation invocation)
    {
        Require(invocation.Inputs.Count > 0, "name the input to score against the truth file");
        var run = new InputRun(invocation);
        var truth = TruthReader.Read(truthPath, run.Options);
        var (hearing, report) = run.WithProgress(() => HearingsOf(invocation).Of(run.Inputs, run.Options));
        run.Account(report);

        var trial = Trial.Of(hearing, truth);
        if (trial.Unseen is [var first, ..])
        {
            invocation.Surroundings.Error.WriteLine(
                $"anomaly: warning: the input has no data during {trial.Unseen.Count} of the {truth.Count} events, "
                + $"such as that at {FaultRows.TimeOf(first.Start)}; check the truth file and --timezone");
        }

        return trial;
    }

    private static Hearings HearingsOf(Invocation invocation) => new(
        DetectionSetup.From(invocation.Settings), !invocation.Settings.Get(Together), invocation.Cancellation);

    private static void Print(IReadOnlyList<Trial> trials, Invocation invocation)
    {
        var settings = invocation.Settings;
        var format = settings.Get(CommonSettings.Format);
        ScoreOutput.Write(trials, settings.Get(Roc), format, invocation.Surroundings.Output);
    }

    private static void Reproduce(IExperiment experiment, Invocation invocation)
    {
        var run = invocation.Inputs.Count > 0 ? new InputRun(invocation) : null;
        var seed = invocation.Settings.Get(Seed);
        var reading = run?.Options ?? InputSettings.OptionsOf(invocation.Settings);
        var laboratory = new Laboratory(run?.Inputs, reading, seed, invocation.Cancellation);
        var reproduction = run?.WithProgress(() => experiment.Run(laboratory)) ?? experiment.Run(laboratory);
        var format = invocation.Settings.Get(CommonSettings.Format);
        ReproductionOutput.Write(experiment, reproduction, format, invocation.Surroundings.Output);
    }
}
