namespace Anomaly.Ingest;

/// <summary>Reads the sampling rates and the exporter's boot time from options records.</summary>
internal sealed class OptionsRecordDecoder(RecordLayout layout)
{
    private readonly SamplingRateFieldReader _rate = new(layout);
    private readonly RecordField _template = layout.Find(InformationElement.TemplateId);
    private readonly RecordField _bootTime = layout.Find(InformationElement.SystemInitTimeMilliseconds);

    public void Apply(ref RecordCursor records, ObservationDomain domain)
    {
        while (records.TryRead(out var record))
        {
            if (record[_bootTime] != 0)
            {
                domain.BootTime = (long)record[_bootTime];
            }

            if (_rate.StatesRate)
            {
                Announce(record, _rate.StatedRate(record) ?? 1, domain.Rates);
            }
        }
    }

    private void Announce(DataRecord record, uint rate, SamplingRates rates)
    {
        if (_rate.Sampler.Exists)
        {
            rates.Announce(SamplingRateScope.Sampler, record[_rate.Sampler], rate);
        }
        else if (record[_rate.Interface] != 0)
        {
            rates.Announce(SamplingRateScope.Interface, record[_rate.Interface], rate);
        }
        else if (record[_template] != 0)
        {
            rates.Announce(SamplingRateScope.Template, record[_template], rate);
        }
        else
        {
            // No interface has index zero: software exporters use zero for the interface that they listen on.
            rates.AnnounceGeneral(rate);
        }
    }
}
