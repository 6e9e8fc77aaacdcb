using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Takes the AS numbers from an sFlow extended gateway record. A damaged one leaves them unknown.</summary>
internal static class SflowGatewayReader
{
    public static void Read(XdrReader record, ref Flow flow)
    {
        record.ReadAddress(); // next hop
        var ownAs = record.ReadWord();
        var sourceAs = record.ReadWord();
        record.SkipWords(1); // the source's peer

        // The path ends at the destination. It is empty for one inside the router's own AS.
        var destinationAs = ownAs;
        for (var segments = record.ReadWord(); segments > 0 && !record.HasFailed; segments--)
        {
            record.SkipWords(1); // set or sequence
            var length = record.ReadWord();
            if (length > 0)
            {
                record.SkipWords(length - 1);
                destinationAs = record.ReadWord();
            }
        }

        if (!record.HasFailed)
        {
            flow.SourceAs = sourceAs;
            flow.DestinationAs = destinationAs;
        }
    }
}
