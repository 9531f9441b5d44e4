// The plain download of bench/scenarios.js in ns-3: TCP BBR for 10 s, at 20 Mbps and 40 ms, with a queue of one BDP.
// It prints the bytes received.
#include <iostream>
#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/point-to-point-module.h>
#include <ns3/traffic-control-module.h>

using namespace ns3;

int main() {
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpBbr"));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1 << 20));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 20));

    NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("20Mbps"));
    link.SetChannelAttribute("Delay", StringValue("20ms"));
    link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("100000B"));
    NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    Ipv4InterfaceContainer interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    // Giving addresses also puts FQ-CoDel in front of the link's own queue.
    TrafficControlHelper().Uninstall(devices);

    InetSocketAddress client(interfaces.GetAddress(1), 4433);
    ApplicationContainer sinks = PacketSinkHelper("ns3::TcpSocketFactory", client).Install(nodes.Get(1));
    BulkSendHelper server("ns3::TcpSocketFactory", client);
    server.SetAttribute("SendSize", UintegerValue(65536));
    server.Install(nodes.Get(0));

    Simulator::Stop(Seconds(10));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx() << "\n";
    Simulator::Destroy();
}
