using Anomaly.Detectors.Series;

namespace Anomaly.Detectors.Voting;

/// <summary>Runs one method, and switches it off if it throws, so that the other methods keep running.</summary>
internal sealed class MethodRunner(string name, IDetector detector)
{
    public string Name => name;

    public IDetector Detector => detector;

    public MethodFailure? Failure { get; private set; }

    /// <returns>The suspects in each of the bins.</returns>
    public IReadOnlyList<Suspect>[] Run(ReadyBins ready)
    {
        if (ready.Training is { } warmUp)
        {
            Guard(() => detector.Train(warmUp));
        }

        return Array.ConvertAll(ready.Bins, bin =>
        {
            IReadOnlyList<Suspect> suspects = [];
            Guard(() => suspects = detector.Judge(bin));
            return suspects;
        });
    }

    public MethodView Show()
    {
        MethodView? view = null;
        Guard(() => view = detector.Show());
        return view ?? MethodView.Waiting(name, $"a restart, since it failed with {Failure?.Cause}");
    }

    public void Guard(Action work)
    {
        try
        {
            if (Failure is null)
            {
                work();
            }
        }
        catch (Exception fault) when (MethodFailure.IsSurvivable(fault))
        {
            Failure = MethodFailure.Of(name, fault);
        }
    }
}
