namespace Anomaly.Actors.Nodes;

/// <summary>The released name of <see cref="NodeMessageRouter"/>.</summary>
[Obsolete("The nodes' messages are an internal detail of the service.")]
public sealed class Switchboard
{
    public Switchboard()
        : this(new NodeMessageRouter())
    {
    }

    internal Switchboard(NodeMessageRouter router) => Router = router;

    internal NodeMessageRouter Router { get; }

    public void Hear<T>(Action<T> hear)
        where T : INodeMessage => Router.Subscribe(hear);

    public void Answer<T>(Func<T, INodeMessage?> answer)
        where T : INodeMessage => Router.Handle(answer);

    public void AnswerLater<T>(Func<T, Task<INodeMessage?>> answer)
        where T : INodeMessage => Router.HandleLater(answer);
}
