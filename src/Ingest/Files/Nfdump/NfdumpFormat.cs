using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>The binary files of nfcapd, sfcapd, nfpcapd and <c>nfdump -w</c>.</summary>
internal sealed class NfdumpFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    public string Name => "nfdump binary";

    public bool Recognises(InputContent content) => NfdumpHeader.Recognises(content.Head);

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (!NfdumpHeader.TryRead(content.Head, out var header, out rejection))
        {
            return false;
        }

        // Each collector assigns its own exporter and extension map ids, so they are not kept between files.
        var records = new NfdumpRecordDecoder(output, options);
        output.Problems.BeginBlocks(content.Name);
        using var blocks = new NfdumpBlockReader(content.Stream, header, output.Problems);
        while (blocks.TryRead(out var block))
        {
            if (!records.TryReadAll(block) && blocks.Damage is null)
            {
                output.Problems.Skip(SkipReason.MalformedBlock, "a record's length is wrong; the rest is unreadable");
            }
        }

        if (blocks.Damage is { } damage)
        {
            content.ReportDamage(damage);
        }

        return true;
    }
}
