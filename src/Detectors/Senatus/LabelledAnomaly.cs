using Anomaly.Core;

namespace Anomaly.Detectors.Senatus;

/// <summary>A method that can be trained with feedback on its earlier alarms.</summary>
public interface ITeachable
{
    /// <summary>Takes effect from the next bin. Call it from the thread that evaluates the bins.</summary>
    void Teach(LabelledAnomaly anomaly);
}

/// <summary>An earlier anomaly, labelled as an attack or a false alarm.</summary>
/// <param name="Kind">The kind that was reported. Kinds that have no signature are ignored in training.</param>
/// <param name="Intensity">Its exported flow records in one bin.</param>
/// <param name="IsAttack">False for a false alarm.</param>
public sealed record LabelledAnomaly(IncidentKind Kind, double Intensity, bool IsAttack)
{
    public static LabelledAnomaly Of(Incident incident, bool isAttack, BinWidth width) =>
        new(incident.Kind, (double)incident.Flows / width.BinsIn(incident.End - incident.Start), isAttack);
}
