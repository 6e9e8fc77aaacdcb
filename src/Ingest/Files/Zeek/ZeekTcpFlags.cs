using Anomaly.Core;
using static Anomaly.Core.TcpControl;

namespace Anomaly.Ingest;

/// <summary>
/// The TCP flags that each side of a connection sent, derived from Zeek's history or conn_state field.
/// </summary>
internal readonly record struct ZeekTcpFlags(TcpControl Originator, TcpControl Responder)
{
    public static ZeekTcpFlags Of(ReadOnlySpan<char> history, ReadOnlySpan<char> state) =>
        history is "" or "(empty)" ? OfState(state) : OfHistory(history);

    // Capitals are the originator's packets, small letters the responder's.
    private static ZeekTcpFlags OfHistory(ReadOnlySpan<char> history)
    {
        var (originator, responder) = (None, None);
        foreach (var letter in history)
        {
            if (char.IsAsciiLetterUpper(letter))
            {
                originator |= FlagsOf(char.ToLowerInvariant(letter));
            }
            else
            {
                responder |= FlagsOf(letter);
            }
        }

        // Zeek does not note the ACK on a reset, but one that answers a SYN always has it.
        var wasRefused = (originator & Syn) != 0 && responder == Rst;
        return new ZeekTcpFlags(originator, wasRefused ? Rst | Ack : responder);
    }

    private static TcpControl FlagsOf(char letter) => letter switch
    {
        's' or 'q' => Syn, // q: SYN together with FIN or RST
        'h' => Syn | Ack,
        'a' => Ack,
        'd' or 't' => Psh | Ack, // t: data sent again
        'f' => Fin,
        'r' => Rst,
        'i' => Fin | Rst,
        _ => None,
    };

    private static ZeekTcpFlags OfState(ReadOnlySpan<char> state) => state switch
    {
        "S0" => new(Syn, None),
        "S1" => new(Syn | Ack, Syn | Ack),
        "SF" => new(Syn | Ack | Fin, Syn | Ack | Fin),
        "S2" => new(Syn | Ack | Fin, Syn | Ack),
        "S3" => new(Syn | Ack, Syn | Ack | Fin),
        "REJ" => new(Syn, Rst | Ack),
        "RSTO" => new(Syn | Ack | Rst, Syn | Ack),
        "RSTR" => new(Syn | Ack, Syn | Ack | Rst),
        "RSTOS0" => new(Syn | Rst, None),
        "RSTRH" => new(None, Syn | Ack | Rst),
        "SH" => new(Syn | Fin, None),
        "SHR" => new(None, Syn | Ack | Fin),
        _ => default,
    };
}
