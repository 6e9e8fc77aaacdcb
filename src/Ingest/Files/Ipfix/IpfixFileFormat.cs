using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;

namespace Anomaly.Ingest;

/// <summary>An IPFIX file (RFC 5655): messages one after another, with the templates that they need.</summary>
internal sealed class IpfixFileFormat(FlowWriter output, ReadOptions options) : IInputFormat
{
    private const int VersionAndLength = 4;

    private ExportDecoder? _decoder;

    public string Name => "IPFIX file";

    public bool Recognises(InputContent content) => IpfixMessage.Begins(content.Head);

    public bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        _decoder ??= new ExportDecoder(output, options);
        output.Problems.BeginMessages(content.Name);
        output.Exporters.EndStreams();
        if (ReadMessages(new BlockReader(content.Stream), _decoder) is { } state)
        {
            content.ReportDamage($"the file is {state} at message {output.Problems.Position}");
        }

        // Each file is a separate IPFIX session, so its templates do not apply to the next file.
        _decoder.ForgetExporters();
        rejection = null;
        return true;
    }

    /// <summary>Why the messages ended early, if they did.</summary>
    private string? ReadMessages(BlockReader blocks, ExportDecoder decoder)
    {
        var message = new byte[ushort.MaxValue];
        for (output.Problems.Position = 1; blocks.TryTake(VersionAndLength, out var start); output.Problems.Position++)
        {
            var length = BinaryPrimitives.ReadUInt16BigEndian(start[2..]);
            if (start is not [0, IpfixMessage.Version, ..] || length < IpfixMessage.HeaderLength)
            {
                return "damaged";
            }

            start.CopyTo(message);
            if (!blocks.TryTake(length - VersionAndLength, out var rest))
            {
                return "truncated";
            }

            rest.CopyTo(message.AsSpan(VersionAndLength));
            decoder.Decode(message.AsSpan(0, length), sender: default, arrival: 0);
        }

        return blocks.HasRemainder ? "truncated" : null;
    }
}
