from rostertui.cli.app import main

main()
