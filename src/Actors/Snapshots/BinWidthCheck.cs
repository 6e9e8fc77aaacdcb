using Anomaly.Core;
using Anomaly.Detectors.Snapshots;

namespace Anomaly.Actors.Snapshots;

/// <summary>Rejects a snapshot with another bin width, because every baseline is an amount per bin.</summary>
internal sealed class BinWidthCheck(BinWidth width) : IPersistent
{
    public const string Name = "bin";

    public void Persist(IArchive archive)
    {
        if (archive.Keep("milliseconds", width.Milliseconds) is var saved && saved != width.Milliseconds)
        {
            throw new InvalidDataException($"it was learned with bins of {saved / 1000} s");
        }
    }
}
