// The daemons that a NAS runs, or may run, for ADM's services and for Docker. No list of them is known: they are inferred.

const DAEMONS =
  /^(crond?|sshd|[sn]mbd|winbindd|(rpc\.)?(nfsd|mountd)|rpcbind|afpd|netatalk|\w*ftpd|rsyncd|iscsi\w*|snmpd|ntpd|cupsd|avahi(-daemon)?|dbus(-daemon)?|udevd|r?syslogd|klogd|mysqld?(_safe)?|mariadbd?|lighttpd|apache2?|myhttpd|nginx|php-fpm\d*|dockerd|containerd|nasmand)$/;

export const isNasDaemon = (name: string): boolean => DAEMONS.test(name);
