using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// The state needed to decode the records of one observation domain: templates, sampling rates and boot time.
/// </summary>
internal sealed class ObservationDomain(ObservationDomainKey key, SenderState sender)
{
    private (long Revision, long Time) _lastChange;

    public ObservationDomainKey Key => key;

    public SenderState Sender => sender;

    public Address Exporter => key.Exporter;

    /// <summary>When its latest message arrived, in milliseconds since 1970.</summary>
    public long LastReceived { get; set; }

    public TemplateStore Templates { get; } = new(sender.Memory);

    public DomainSessions Sessions { get; } = new(sender.Samplers, sender.Memory);

    /// <summary>Rises when a template or rate changes, but not when it is repeated.</summary>
    public long Revision => Templates.Revision + Sessions.Revision;

    public bool IsReleased { get; private set; }

    /// <summary>The flow templates that have arrived for pending data sets that are not decoded yet.</summary>
    public HashSet<ushort> ArrivedTemplates { get; } = [];

    /// <summary>How many records without their own sampling rate were decoded before a rate was announced.</summary>
    public long RecordsBeforeRate { get; set; }

    public ExportStreamKey StreamOf(ushort port) => new(key.Exporter, port, key.Protocol, key.Id);

    /// <summary>When the current revision was first seen, in milliseconds since 1970.</summary>
    public long ChangeTime(long now)
    {
        if (_lastChange.Revision != Revision)
        {
            SetChangeTime(Math.Max(now, _lastChange.Time + 1));
        }

        return _lastChange.Time;
    }

    public void SetChangeTime(long time) => _lastChange = (Revision, time);

    /// <summary>Drops its templates and rates, and returns their memory to the sender's quota.</summary>
    public void Release()
    {
        IsReleased = true;
        Templates.RemoveUnusedSince(long.MaxValue);
        Sessions.Release();
    }
}
