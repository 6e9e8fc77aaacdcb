namespace Anomaly.Host.Terminal;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;

    /// <summary>128 + SIGINT, the shell convention.</summary>
    public const int Interrupted = 130;
}
