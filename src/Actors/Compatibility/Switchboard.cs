namespace Anomaly.Actors.Nodes;

/// <summary>The released name of <see cref="NodeMessageHandlers"/>.</summary>
[Obsolete("The nodes' messages are an internal detail of the service.")]
public sealed class Switchboard
{
    public Switchboard()
        : this(new NodeMessageHandlers())
    {
    }

    internal Switchboard(NodeMessageHandlers router) => Router = router;

    internal NodeMessageHandlers Router { get; }

    public void Hear<T>(Action<T> hear)
        where T : INodeMessage => Router.Subscribe(hear);

    public void Answer<T>(Func<T, INodeMessage?> answer)
        where T : INodeMessage => Router.Handle(answer);

    public void AnswerLater<T>(Func<T, Task<INodeMessage?>> answer)
        where T : INodeMessage => Router.HandleLater(answer);
}
