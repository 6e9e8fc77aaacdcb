using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The ways in which records say that a router or firewall dropped a flow's packets.</summary>
internal static class DropStatus
{
    /// <summary>The upper two bits of a forwarding status give the outcome, and the rest its reason.</summary>
    private const ulong OutcomeBits = 0xC0;

    private const ulong DroppedOutcome = 0x80;
    private const ulong DeniedEvent = 3;

    public static FlowTraits OfForwardingStatus(ulong status) => DroppedIf((status & OutcomeBits) == DroppedOutcome);

    /// <summary>A number, or words such as pmacct's "DROPPED ACL deny".</summary>
    public static FlowTraits OfForwardingStatus(ReadOnlySpan<char> text) =>
        ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var status)
            ? OfForwardingStatus(status)
            : DroppedIf(text.StartsWith("dropped", StringComparison.OrdinalIgnoreCase));

    public static FlowTraits OfFirewallEvent(ulong firewallEvent) => DroppedIf(firewallEvent == DeniedEvent);

    /// <summary>A number, or nfdump's name for it.</summary>
    public static FlowTraits OfFirewallEvent(ReadOnlySpan<char> text) => DroppedIf(text is "3" or "DENIED");

    /// <summary>Our own "dropped" column, also as a spreadsheet or a database writes it back.</summary>
    public static FlowTraits OfBoolean(ReadOnlySpan<char> text) => DroppedIf(
        text is "1" or "1.0" or "t"
        || text.Equals("true", StringComparison.OrdinalIgnoreCase)
        || text.Equals("yes", StringComparison.OrdinalIgnoreCase));

    public static FlowTraits DroppedIf(bool isDropped) => isDropped ? FlowTraits.Dropped : FlowTraits.None;
}
