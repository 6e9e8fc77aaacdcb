using System.Text;

namespace Anomaly.Ingest;

/// <summary>Reads sampling rates, interface names and the exporter's boot time from options records.</summary>
internal sealed class OptionsRecordDecoder(RecordLayout layout)
{
    private const int MaxNameBytes = 128;

    private readonly SamplingRateFieldReader _rate = new(layout);
    private readonly RecordField _template = layout.Find(InformationElement.TemplateId);
    private readonly RecordField _bootTime = layout.Find(InformationElement.SystemInitTimeMilliseconds);

    private readonly RecordField _interface =
        layout.Find(InformationElement.IngressInterface, InformationElement.EgressInterface);

    public void Apply(ref RecordCursor records, ObservationDomain domain, ushort port, FlowWriter output)
    {
        var refusals = domain.Sender.Memory.Refusals;
        while (records.TryRead(out var record))
        {
            if (record[_bootTime] != 0)
            {
                domain.Sessions.AnnounceBootTime(port, (long)record[_bootTime]);
            }

            if (_rate.IsUnusable(record))
            {
                SamplingRateWarnings.Warn(AppliedRate.Missing, domain.Exporter, output.Warnings);
            }
            else if (_rate.StatesRate)
            {
                var (scope, id) = ScopeOf(record);
                domain.Sessions.Announce(port, scope, id, _rate.StatedRate(record) ?? 1);
            }

            // IOS XR sends the name as the description, and no name.
            var (name, description) = (TextOf(records.InterfaceName), TextOf(records.InterfaceDescription));
            if (record[_interface] != 0 && (name ?? description) is { } shown)
            {
                var named = new InterfaceStatus((uint)record[_interface])
                {
                    Name = shown,
                    Description = description == shown ? null : description,
                };
                output.InterfaceNames.Set(domain.Exporter, named, domain.LastReceived);
            }
        }

        if (domain.Sender.Memory.Refusals > refusals)
        {
            var sender = ExportSender.NameOf(domain.Exporter);
            output.Problems.Skip(
                SkipReason.TooManySamplers,
                $"{sender} has over {MemoryQuota.PerSender >> 20} MiB of templates and sampling rates");
        }
    }

    private static string? TextOf(ReadOnlySpan<byte> field)
    {
        var bytes = field[..Math.Min(field.Length, MaxNameBytes)];
        var text = Encoding.UTF8.GetString(bytes.Contains((byte)0) ? bytes[..bytes.IndexOf((byte)0)] : bytes).Trim();
        return text.Length == 0 ? null : PrintableText.Line(text);
    }

    private (SamplingRateScope? Scope, ulong Id) ScopeOf(DataRecord record)
    {
        if (_rate.Sampler.Exists)
        {
            return (SamplingRateScope.Sampler, record[_rate.Sampler]);
        }

        // No interface has index zero: software exporters use zero for the interface that they listen on.
        if (record[_rate.Interface] != 0)
        {
            return (SamplingRateScope.Interface, record[_rate.Interface]);
        }

        return record[_template] != 0 ? (SamplingRateScope.Template, record[_template]) : (null, 0);
    }
}
